/** npm passes on a Ctrl-C that the terminal has delivered already, so one press can arrive twice. */
const ECHO_TIME = 100;
const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** Listens for Ctrl-C and SIGTERM, until the returned function is called. */
export function watchSignals(onFirst: () => void, onSecond: () => void): () => void {
  let firstAt: number | undefined;
  const listener = (): void => {
    if (firstAt === undefined) {
      firstAt = performance.now();
      onFirst();
    } else if (performance.now() - firstAt > ECHO_TIME) {
      onSecond();
    }
  };
  for (const signal of SIGNALS) process.on(signal, listener);
  return () => {
    for (const signal of SIGNALS) process.off(signal, listener);
  };
}
