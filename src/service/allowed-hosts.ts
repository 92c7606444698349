import { UsageError } from '../support/usage-error';

/** A host, `*.` and a domain, `*`, or a host with a port. Nothing in it can end a Chrome rule. */
const PATTERN = /^(\*|\*\.[a-z\d.-]+|[a-z\d][a-z\d.-]*(:\d{1,5})?)$/;

export function readHostPatterns(given: string[]): string[] {
  const patterns = given
    .flatMap((list) => list.split(','))
    .map((pattern) => pattern.trim().toLowerCase());
  const bad = patterns.find((pattern) => !PATTERN.test(pattern));
  if (bad === undefined) return patterns;
  throw new UsageError(
    `--allow-host takes a host such as shop.test, *.shop.test or shop.test:8080, but "${bad}" is none.`,
  );
}

export function isAllowed(url: string, patterns: string[]): boolean {
  const { hostname, port, protocol } = new URL(url);
  const withPort = `${hostname}:${port || (protocol === 'https:' ? 443 : 80)}`;
  return patterns.some((pattern) =>
    pattern.startsWith('*')
      ? hostname.endsWith(pattern.slice(1))
      : pattern === hostname || pattern === withPort,
  );
}

/**
 * Makes Chrome unable to resolve any other host, or address. That holds for redirects, frames,
 * workers and sockets alike, and unlike intercepting requests it does not change the timings.
 */
export function confiningFlags(patterns: string[]): string[] {
  const rules = patterns.map((pattern) =>
    pattern.includes(':') ? `MAP ${pattern} ${pattern}` : `EXCLUDE ${pattern}`,
  );
  return [
    `--host-resolver-rules=${[...rules, 'MAP * ~NOTFOUND'].join(', ')}`,
    // A proxy would resolve names in Chrome's place, and WebRTC resolves none.
    '--no-proxy-server',
    '--force-webrtc-ip-handling-policy=disable_non_proxied_udp',
    '--webrtc-ip-handling-policy=disable_non_proxied_udp',
  ];
}
