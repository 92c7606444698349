export function checkFlows(files: string[], _options: { strict: boolean }): boolean {
  return files.length === 0;
}
