import { watchOutput } from './watch-output';

const ERASE_LINE = '\r\x1b[2K';
/** A line that wrapped could not be erased whole, and only the terminal knows how wide text is. */
const WRAP_OFF = '\x1b[?7l';
const WRAP_ON = '\x1b[?7h';

/** A terminal's last line. It gives way to anything that is printed, and returns below it. */
export class StatusLine {
  private status = '';
  private isDrawn = false;
  /** Someone has printed part of a line, which drawing and erasing would destroy. */
  private isLineTaken = false;
  private readonly stopWatching: () => void;

  constructor(private readonly write: (text: string) => void) {
    const terminals = [process.stdout, process.stderr].filter((stream) => stream.isTTY);
    this.stopWatching = watchOutput(terminals, {
      before: () => this.erase(),
      after: (hasEndedLine) => {
        this.isLineTaken = !hasEndedLine;
        this.draw();
      },
    });
  }

  show(status: string): void {
    this.status = status;
    this.draw();
  }

  /** Prints whole lines, and leaves it to `show` to bring the status back. */
  print(lines: string): void {
    this.erase();
    this.write(this.isLineTaken ? `\n${lines}` : lines);
    this.isLineTaken = false;
  }

  close(): void {
    this.erase();
    this.stopWatching();
  }

  private draw(): void {
    if (this.isLineTaken || !this.status) return;
    // The cursor stays behind the status, so a child process that prints overwrites nothing.
    this.write(`${this.isDrawn ? ERASE_LINE : ''}${WRAP_OFF}${this.status} ${WRAP_ON}`);
    this.isDrawn = true;
  }

  private erase(): void {
    if (this.isDrawn) this.write(ERASE_LINE);
    this.isDrawn = false;
  }
}
