// Compiling erases `abstract` and line numbers. These read them from the class's file.
import { readFileSync } from 'node:fs';
import { locate } from '../engine/source';
import { decodeSource } from '../support/decode-source';

const CLASS_START =
  /(?:^|[;}])[ \t]*(?:@.*\s)?(?:export\s+)?(?:default\s+)?(abstract\s+)?class\s+([\p{L}\d_$]+)/u;

function linesOf(file: string | undefined): string[] {
  try {
    return file === undefined ? [] : decodeSource(readFileSync(file)).split(/\r\n?|\n/);
  } catch {
    return [];
  }
}

export function isDeclaredAbstract(className: string, file: string | undefined): boolean {
  return linesOf(file).some((line) => {
    const [, isAbstract, name] = CLASS_START.exec(line) ?? [];
    return isAbstract !== undefined && name === className;
  });
}

export function classNamesIn(file: string): string[] {
  return linesOf(file).flatMap((line) => CLASS_START.exec(line)?.[2] ?? []);
}

function lineOfMember(lines: string[], member: string, from: number): number {
  const startsMember = (line: string): boolean =>
    line
      .replace(/\/\/.*|^\s*\/?\*.*/, '')
      .split(member)
      .some(
        (before, at, parts) =>
          /(^|[\s*])$/.test(before) && /^\s*[(<=:;!?]/.test(parts[at + 1] ?? ''),
      );
  return lines.findIndex((line, index) => index >= from && startsMember(line));
}

/** The name of the class in which a method is written. */
export function classAround(member: string, file: string | undefined): string | undefined {
  const lines = linesOf(file);
  const before = lines.slice(0, lineOfMember(lines, member, 0) + 1);
  return before.map((line) => CLASS_START.exec(line)?.[2]).findLast(Boolean);
}

/** Points an error at a member of a class, or at the class if `member` is empty. */
export function pointAt(
  error: Error,
  file: string | undefined,
  className: string,
  member: string,
): Error {
  const lines = linesOf(file);
  const classLine = lines.findIndex((line) => CLASS_START.exec(line)?.[2] === className);
  const memberLine = member ? lineOfMember(lines, member, classLine) : -1;
  const index = memberLine === -1 ? classLine : memberLine;
  const line = lines[index];
  if (file === undefined || line === undefined)
    return Object.assign(error, { stack: String(error) });
  const column = Math.max(0, line.indexOf(memberLine === -1 ? className : member)) + 1;
  return locate(error, { file, line: index + 1, column });
}
