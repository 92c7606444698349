/** Ends the process whatever handles tests have left open, once a pipe has taken all output. */
export async function exitAfterOutput(code: number): Promise<never> {
  const flush = (stream: NodeJS.WriteStream): Promise<unknown> =>
    new Promise((resolve) => stream.write('', resolve));
  await Promise.all([flush(process.stdout), flush(process.stderr)]);
  return process.exit(code);
}
