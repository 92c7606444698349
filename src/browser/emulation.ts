import type { Session } from '../cdp/connection';
import { credentialsInHeaders } from '../http/credentials';
import { PERMISSIONS, type ProxyServer } from './context-options';
import { DEVICES } from './devices';
import type { ResolvedOptions } from './options';

/** Sends a tab's or cross-site frame's settings. An option that is not set costs no command. */
export function emulate(
  session: Session,
  options: ResolvedOptions,
  isTab: boolean,
): Promise<unknown> {
  const { locale, timezone, colorScheme, geolocation } = options;
  const device = options.device && DEVICES[options.device];
  const { width, height } = options.viewport;
  const screen = device && { screenWidth: width, screenHeight: height };
  const metrics = {
    width,
    height,
    deviceScaleFactor: device?.deviceScaleFactor ?? 1,
    mobile: !!device,
    ...screen,
  };
  const commands = [
    isTab && session.send('Emulation.setDeviceMetricsOverride', metrics),
    // Tests run side by side, and each of their pages must believe that it is the one in front.
    isTab && session.send('Emulation.setFocusEmulationEnabled', { enabled: true }),
    device &&
      session.send('Emulation.setTouchEmulationEnabled', { enabled: true, maxTouchPoints: 5 }),
    locale && session.send('Emulation.setLocaleOverride', { locale }),
    timezone &&
      session.send('Emulation.setTimezoneOverride', { timezoneId: canonicalZone(timezone) }),
    colorScheme &&
      session.send('Emulation.setEmulatedMedia', {
        features: [{ name: 'prefers-color-scheme', value: colorScheme }],
      }),
    geolocation &&
      session.send('Emulation.setGeolocationOverride', { accuracy: 0, ...geolocation }),
    options.ignoreHTTPSErrors &&
      session.send('Security.setIgnoreCertificateErrors', { ignore: true }),
    ...emulateNetwork(session, options),
  ];
  return Promise.all(commands.filter((command) => command instanceof Promise));
}

/** The settings that requests carry, which workers need too. */
export function emulateNetwork(session: Session, options: ResolvedOptions): Promise<unknown>[] {
  const { locale, headers, offline } = options;
  const userAgent = options.userAgent ?? (options.device && DEVICES[options.device].userAgent);
  const commands = [
    (userAgent ?? locale ?? headers ?? offline) && session.send('Network.enable', {}),
    (userAgent ?? locale) &&
      session.send('Emulation.setUserAgentOverride', {
        userAgent: userAgent ?? '',
        acceptLanguage: locale,
      }),
    headers && session.send('Network.setExtraHTTPHeaders', { headers }),
    offline &&
      session.send('Network.emulateNetworkConditions', {
        offline,
        latency: 0,
        downloadThroughput: -1,
        uploadThroughput: -1,
      }),
  ];
  return commands.filter((command) => command instanceof Promise);
}

/** Chrome, unlike Node, minds the letter case. A name that Node would only rename is kept. */
function canonicalZone(timeZone: string): string {
  const known = new Intl.DateTimeFormat('en', { timeZone }).resolvedOptions().timeZone;
  return known.toLowerCase() === timeZone.toLowerCase() ? known : timeZone;
}

export async function grantPermissions(
  browser: Session,
  browserContextId: string | undefined,
  { permissions = [], geolocation }: ResolvedOptions,
): Promise<void> {
  const wanted = geolocation ? [...permissions, 'geolocation' as const] : permissions;
  if (wanted.length === 0) return;
  await browser.send('Browser.grantPermissions', {
    browserContextId,
    permissions: wanted.flatMap((name) => PERMISSIONS[name]),
  });
}

export function proxyOf({ proxy }: ResolvedOptions): ProxyServer | undefined {
  return typeof proxy === 'string' ? { server: proxy } : proxy;
}

export function proxySettings(
  options: ResolvedOptions,
): { proxyServer: string; proxyBypassList: string } | undefined {
  const proxy = proxyOf(options);
  if (!proxy) return undefined;
  // Chrome would otherwise pass the proxy by for localhost, where most tests go.
  const bypassed = ['<-loopback>', ...(proxy.bypass?.split(',') ?? [])];
  return {
    proxyServer: proxy.server.replace(/\/$/, ''),
    proxyBypassList: bypassed.map((host) => host.trim()).join(';'),
  };
}

/** For a Chrome whose default context is used, which takes its proxy from the command line. */
export function proxyFlags(options: ResolvedOptions): string[] {
  const proxy = proxySettings(options);
  return proxy
    ? [`--proxy-server=${proxy.proxyServer}`, `--proxy-bypass-list=${proxy.proxyBypassList}`]
    : [];
}

/** The texts among the options that no report may show. */
export function credentialsOf(options: ResolvedOptions): string[] {
  const passwords = [options.httpCredentials?.password, proxyOf(options)?.password];
  const inHeaders = options.headers ? credentialsInHeaders(new Headers(options.headers)) : [];
  return [...passwords.filter((password) => password !== undefined), ...inHeaders];
}
