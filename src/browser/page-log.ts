import type { Session } from '../cdp/connection';
import { maskUrl } from '../http/credentials';
import { describeException, describeObject } from './evaluate';

const MAX_ENTRIES = 1_000;
const MAX_TEXT_LENGTH = 2_000;

export interface LogEntry {
  source: 'console' | 'exception' | 'network';
  /** `log`, `warning`, `error` and so on. */
  type: string;
  text: string;
  /** Counts up from 0, also when older entries are dropped. */
  number: number;
}

/** What the pages of one browser have printed, thrown and failed to load. */
export class PageLog {
  readonly entries: LogEntry[] = [];
  count = 0;

  follow(session: Session): void {
    session.on('Runtime.consoleAPICalled', ({ type, args }) =>
      this.add('console', type, args.map(describeObject).join(' ')),
    );
    session.on('Runtime.exceptionThrown', ({ exceptionDetails }) =>
      this.add('exception', 'error', describeException(exceptionDetails)),
    );
    // This reports failed requests without the cost of following every request.
    session.on('Log.entryAdded', ({ entry: { source, level, text, url } }) => {
      // A worker's own session tells the same.
      if (level !== 'error' || source === 'worker' || url?.endsWith('/favicon.ico')) return;
      if (source !== 'network') return this.add('console', level, text);
      this.add(
        'network',
        level,
        `${maskUrl(url ?? '')}: ${text.replace('Failed to load resource: ', '')}`,
      );
    });
    session.sendAndForget('Log.enable');
  }

  private add(source: LogEntry['source'], type: string, text: string): void {
    const kept = text.length > MAX_TEXT_LENGTH ? `${text.slice(0, MAX_TEXT_LENGTH)}… (cut)` : text;
    this.entries.push({ source, type, text: kept, number: this.count++ });
    if (this.entries.length > MAX_ENTRIES) this.entries.shift();
  }
}
