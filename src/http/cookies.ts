import type { CookieJar } from 'tough-cookie';

/** The cookies of one client. */
export class Cookies {
  /** Loaded with the first cookie: many APIs set none. */
  private jar: CookieJar | undefined;

  store(url: URL, responseHeaders: Headers): void {
    for (const cookie of responseHeaders.getSetCookie()) {
      this.jar ??= new (require('tough-cookie') as typeof import('tough-cookie')).CookieJar();
      // As in a browser, a cookie that is malformed or for another domain is dropped.
      this.jar.setCookieSync(cookie, url.href, { ignoreError: true });
    }
  }

  /** Adds those for `url`. One that the test put in the header wins over a kept one of its name. */
  addTo(headers: Headers, url: URL): void {
    const given = headers.get('cookie')?.split(/;\s*/) ?? [];
    const kept = (this.jar?.getCookiesSync(url.href, { sort: true }) ?? [])
      .filter(({ key }) => !given.some((pair) => pair.startsWith(`${key}=`)))
      .map((cookie) => cookie.cookieString());
    if (kept.length > 0) headers.set('cookie', [...given, ...kept].join('; '));
  }
}
