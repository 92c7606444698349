import path from 'node:path';

/** A path inside the installed package, which holds dist/ and templates/. */
export function packagePath(...segments: string[]): string {
  return path.join(__dirname, '..', '..', ...segments);
}
