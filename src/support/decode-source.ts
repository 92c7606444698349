const UTF16_MARKS: Record<string, string> = { fffe: 'utf-16le', feff: 'utf-16be' };

/** Reads code as tsc does: as UTF-8, or as the UTF-16 that Windows PowerShell writes. */
export function decodeSource(bytes: Buffer): string {
  const encoding = UTF16_MARKS[bytes.toString('hex', 0, 2)];
  if (encoding) return new TextDecoder(encoding).decode(bytes);
  return bytes.toString().replace(/^\ufeff/, '');
}
