import { expect, it } from 'vitest';
import { urlMatcher } from '../../src/browser/url';

it.each([
  ['**/login', 'http://a/login?next=1', true],
  ['**/login', 'http://a/login/', true],
  ['**/login', 'http://a/login.html', true],
  ['**/login', 'http://a/login-failed', false],
  ['**/login', 'http://a/login-failed/login#x', true],
  ['*/items/*/edit', 'http://a/items/1/2/edit', true],
  ['**/a?b=(1)', 'http://a/a?b=(1)', true],
  ['**/a.b', 'http://a/axb', false],
  ['/login', 'http://a/login-failed', true],
  ['**/café menu', 'http://a/caf%C3%A9%20menu', true],
  [/\/\d+$/g, 'http://a/12', true],
])('the URL pattern %s on %s is %s', (pattern, url, matches) => {
  const matcher = urlMatcher(pattern);
  expect([matcher(url), matcher(url)]).toEqual([matches, matches]);
});
