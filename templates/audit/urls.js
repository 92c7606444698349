// Not every comma: one in a path or query, as in ?ids=1,2, belongs to its URL.
const SEPARATORS = [
  /[\r\n]/,
  /,(?=\s|https?:|www\.|,|$)/,
  // No host has a comma in it.
  /,(?<=\/\/[^\s/?#]*,)/,
  /\s(?=https?:)/,
];
const BETWEEN_URLS = new RegExp(SEPARATORS.map(({ source }) => source).join('|'), 'i');

/** The URLs in a pasted text. It throws, naming each that is none. */
export function readUrls(text) {
  const urls = text
    .split(BETWEEN_URLS)
    .map((url) => url.trim())
    .filter(Boolean);
  if (urls.length === 0) throw new Error('Paste at least one URL.');
  const bad = urls.filter((url) => !/^https?:\/\/\S+$/i.test(url) || !URL.canParse(url));
  if (bad.length === 0) return urls;
  const lines = bad.map((url) => `"${url}" is not a URL that starts with http:// or https://.`);
  throw new Error([...lines, 'Nothing was sent.'].join('\n'));
}
