/** JSON for a script element. Without a `<`, no text in it can close that element. */
export function toInlineJson(
  data: unknown,
  replacer?: (key: string, value: unknown) => unknown,
): string {
  return JSON.stringify(data, replacer).replaceAll('<', '\\u003c');
}
