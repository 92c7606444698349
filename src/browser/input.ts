import type { Protocol } from 'devtools-protocol';
import { SessionClosedError } from '../cdp/connection';
import { GUARDED_PRESSURE, type Point } from '../injected/protocol';
import { MODIFIER_BITS, type Key } from './key-layout';
import type { Operation } from './operation';

export type MouseButton = 'left' | 'right';

const BUTTON_BITS = { left: 1, right: 2 };

/** On macOS the system, not Chrome, turns these chords into edits. */
const MAC_COMMANDS: Record<string, string> = {
  KeyA: 'selectAll',
  KeyC: 'copy',
  KeyV: 'paste',
  KeyX: 'cut',
  KeyZ: 'undo',
};

/** Trusted input for one tab. Events are sent back to back, and awaited together by `flush`. */
export class Input {
  modifiers = 0;
  private button: MouseButton | undefined;
  private sent: Promise<unknown>[] = [];

  /** With `force`, a press goes to whatever is under the pointer. */
  constructor(
    private readonly op: Operation,
    private readonly force = false,
  ) {}

  move(point: Point): this {
    return this.mouse({ type: 'mouseMoved', ...point, button: this.button ?? 'none' });
  }

  down(point: Point, button: MouseButton, clickCount = 1): this {
    this.button = button;
    const force = this.force ? 0.5 : GUARDED_PRESSURE;
    return this.mouse({ type: 'mousePressed', ...point, button, clickCount, force });
  }

  up(point: Point, button: MouseButton, clickCount = 1): this {
    this.button = undefined;
    return this.mouse({ type: 'mouseReleased', ...point, button, clickCount });
  }

  keyDown(key: Key): this {
    this.modifiers |= MODIFIER_BITS[key.key] ?? 0;
    const isShortcut = (this.modifiers & ~(MODIFIER_BITS.Shift ?? 0)) !== 0;
    const text = isShortcut ? undefined : key.text;
    const command = isShortcut && process.platform === 'darwin' && MAC_COMMANDS[key.code];
    const type = text ? 'keyDown' : 'rawKeyDown';
    return this.key(key, { type, text, unmodifiedText: text, commands: command ? [command] : [] });
  }

  keyUp(key: Key): this {
    this.modifiers &= ~(MODIFIER_BITS[key.key] ?? 0);
    return this.key(key, { type: 'keyUp' });
  }

  press(key: Key): this {
    // A key event carries one UTF-16 unit of text, which is too little for an emoji.
    if (key.text && key.text.length > 1) return this.insertText(key.text);
    return this.keyDown(key).keyUp(key);
  }

  holding(keys: Key[], act: () => void): this {
    for (const key of keys) this.keyDown(key);
    act();
    for (const key of keys.toReversed()) this.keyUp(key);
    return this;
  }

  insertText(text: string): this {
    return this.add(() => this.op.page.session.send('Input.insertText', { text }));
  }

  /** Resolves when the page has handled the events, or has closed itself because of them. */
  async flush(): Promise<void> {
    const { sent } = this;
    this.sent = [];
    try {
      await this.op.race(Promise.all(sent));
    } catch (error) {
      if (!(error instanceof SessionClosedError && this.op.page.wasClosedNormally)) throw error;
    }
  }

  private mouse(event: Protocol.Input.DispatchMouseEventRequest): this {
    const buttons = this.button ? BUTTON_BITS[this.button] : 0;
    const params = { ...event, buttons, modifiers: this.modifiers };
    return this.add(() => this.op.page.session.send('Input.dispatchMouseEvent', params));
  }

  private key(
    { key, code, keyCode, needsShift }: Key,
    event: Protocol.Input.DispatchKeyEventRequest,
  ): this {
    const modifiers = this.modifiers | (needsShift ? (MODIFIER_BITS.Shift ?? 0) : 0);
    const location = key in MODIFIER_BITS ? 1 : 0;
    const params = { ...event, key, code, windowsVirtualKeyCode: keyCode, modifiers, location };
    return this.add(() => this.op.page.session.send('Input.dispatchKeyEvent', params));
  }

  private add(send: () => Promise<unknown>): this {
    this.op.throwIfStopped();
    const sending = send();
    // `flush` reports it.
    sending.catch(() => {});
    this.sent.push(sending);
    return this;
  }
}
