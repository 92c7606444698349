type Write = (chunk: string | Uint8Array, ...rest: unknown[]) => boolean;

export interface OutputWatcher {
  before(): void;
  after(hasEndedLine: boolean): void;
}

const LINE_FEED = 0x0a;

/** Tells of whatever others write to these streams, until the returned function is called. */
export function watchOutput(streams: NodeJS.WriteStream[], watcher: OutputWatcher): () => void {
  let isWatching = true;
  const restorers = streams.map((stream) => {
    const original = Reflect.get(stream, 'write') as Write;
    const watched: Write = (chunk, ...rest) => {
      if (!isWatching || !chunk?.length) return original.call(stream, chunk, ...rest);
      watcher.before();
      const hasRoom = original.call(stream, chunk, ...rest);
      watcher.after(chunk.at(-1) === '\n' || chunk.at(-1) === LINE_FEED);
      return hasRoom;
    };
    Reflect.set(stream, 'write', watched);
    return () => {
      // If something has wrapped ours meanwhile, ours stays and only passes on.
      if (Reflect.get(stream, 'write') === watched) Reflect.set(stream, 'write', original);
    };
  });
  return () => {
    isWatching = false;
    for (const restore of restorers) restore();
  };
}
