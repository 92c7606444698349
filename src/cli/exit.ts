export const EXIT = { passed: 0, failed: 1, usage: 2, interrupted: 130 } as const;

/** Taken before a run replaces `process.exit` to keep tests from calling it. */
export const exitNow: (code: number) => never = process.exit.bind(process);

/** Ends the process whatever handles tests have left open, once a pipe has taken all output. */
export async function exitAfterOutput(code: number): Promise<never> {
  const flush = (stream: NodeJS.WriteStream): Promise<unknown> =>
    new Promise((resolve) => stream.write('', resolve));
  await Promise.all([flush(process.stdout), flush(process.stderr)]);
  return exitNow(code);
}
