/** Cuts a text that is too long to show, and says how much went. */
export function shorten(text: string, maxLength: number): string {
  if (text.length <= maxLength) return text;
  return `${text.slice(0, maxLength)}… ${text.length - maxLength} more characters were cut`;
}
