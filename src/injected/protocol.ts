/** What Node and the page's agent say to each other. Both sides compile this file. */

export const WORLD_NAME = 'cstesting';
export const AGENT_NAME = 'cstestingAgent';
/** The agent calls this as input reaches its target, in case the page is gone a moment later. */
export const HIT_BINDING = 'cstestingHit';

/**
 * The pressure of a press that is meant for a guarded element; a mouse's is 0.5. A document that
 * gets one without expecting it has slid under the pointer, and swallows it.
 */
export const GUARDED_PRESSURE = 0.5 + 2 ** -20;

export type TextPattern =
  { text: string; exact: boolean; ignoreCase?: boolean } | { source: string; flags: string };

export type QueryPart =
  | { kind: 'css'; selector: string }
  | { kind: 'xpath'; expression: string }
  | { kind: 'attribute'; name: string; value: TextPattern }
  | { kind: 'class'; names: string[] }
  | { kind: 'text'; text: TextPattern }
  | { kind: 'label'; text: TextPattern }
  | { kind: 'role'; role: string; name?: TextPattern; level?: number }
  /** A negative index counts from the end. */
  | { kind: 'nth'; index: number }
  | { kind: 'filter'; hasText?: TextPattern; has?: Query };

/** Each part searches inside, or narrows, what the one before it found. */
export type Query = QueryPart[];

export type ElementState = 'visible' | 'disabled' | 'editable' | 'selected' | 'focused' | 'empty';

/** Something that can be read from one element. */
export type Probe =
  | { read: ElementState | 'textContent' | 'shownText' | 'value' | 'classes' }
  | { read: 'attribute' | 'css'; name: string };

export type Reading = string | boolean | null;

/** What an assertion or a wait wants to be true. */
export type Condition =
  /** `present` accepts any reading but null. */
  | { on: 'element'; probe: Probe; expected: TextPattern | boolean | 'present' }
  | { on: 'count'; expected: number }
  | { on: 'texts'; expected: TextPattern[] }
  | { on: 'anyVisible' }
  | { on: 'anyAttached' }
  | { on: 'title'; expected: TextPattern };

/** The answer to a command that waits. */
export type Outcome<Value> =
  | { status: 'done'; value: Value }
  /** Time ran out. `reason` says what was still in the way. */
  | { status: 'waiting'; reason: string }
  /** Waiting would not help. */
  | { status: 'failed'; reason: string };

export interface Point {
  x: number;
  y: number;
}

export interface Box extends Point {
  width: number;
  height: number;
}

export interface AimOptions {
  /** From the element's top left corner. */
  position?: Point;
  force?: boolean;
  /** The input to guard against from here on. */
  input: 'press' | 'hover';
  needsEnabled: boolean;
  /** Aim at a checkbox or radio, or its label, unless it is in this state already. */
  toggleTo?: boolean;
  /** Which way of scrolling to begin with. It rises when a parent frame was in the way. */
  round: number;
  /** The same action has sent input before, which missed. */
  isRetry?: boolean;
}

/** A toggle may need no pointer: it is `already` right, or is a radio that `commit` clears. */
export type AimResult = Point | 'already' | 'commit';

export type OptionChoice = { label: string } | { value: string } | { index: number } | string;

export type GuardedInput = 'press' | 'hover' | 'text';

/** `unseen`: no such input arrived. `missed`: it came to another element, and was swallowed. */
export type Verdict = 'hit' | 'missed' | 'unseen';

/** A frame's document cannot tell that the frame itself is hidden. */
export type FrameNeed = 'attached' | 'rendered' | 'visible';

export type TypingMethod = 'keys' | 'value';

/** A command whose first argument is `wait` tries for that many milliseconds. */
export interface Agent {
  read(wait: number, query: Query, probe: Probe): Promise<Outcome<Reading>>;
  count(wait: number, query: Query): Promise<Outcome<number>>;
  isVisible(wait: number, query: Query): Promise<Outcome<boolean>>;
  allTextContents(wait: number, query: Query): Promise<Outcome<string[]>>;
  expect(wait: number, query: Query, condition: Condition, not: boolean): Promise<Outcome<null>>;
  /** The places of all matches that are drawn. */
  boxes(wait: number, query: Query): Promise<Outcome<Box[]>>;
  title(wait: number): Promise<Outcome<string>>;
  content(wait: number): Promise<Outcome<string>>;

  /** These find an element, wait until it is ready, and hold it for the commands further down. */
  aim(wait: number, query: Query, options: AimOptions): Promise<Outcome<AimResult>>;
  focus(wait: number, query: Query, caret: 'keep' | 'end'): Promise<Outcome<{ secret: boolean }>>;
  prepareTyping(
    wait: number,
    query: Query,
    text: string,
  ): Promise<Outcome<{ method: TypingMethod; secret: boolean; isEmpty: boolean }>>;
  prepareSelect(wait: number, query: Query, choices: OptionChoice[]): Promise<Outcome<null>>;
  prepareUpload(wait: number, query: Query, fileCount: number): Promise<Outcome<null>>;
  /** Scrolls the element into view, and gives its place in the frame's viewport. */
  measure(wait: number, query: Query): Promise<Outcome<Box>>;
  /** Maps a point inside a child frame into this one; with `check`, only if nothing covers it. */
  throughFrame(wait: number, query: Query, point: Point, check: boolean): Promise<Outcome<Point>>;

  /** Makes the change that was prepared. False if its element has gone meanwhile. */
  commit(): boolean;
  /** Waits until the toggle last aimed at has taken this state, or has gone. */
  awaitToggled(wait: number, state: boolean): Promise<Outcome<null>>;
  heldElement(): unknown;
  /** Whether the element last prepared is still in the page and, with `needsFocus`, would get a key. */
  isHolding(needsFocus: boolean): boolean;
  focusWindow(): null;
  /** The frame element that matches, or why there is none yet. */
  frameElement(wait: number, query: Query, needs: FrameNeed): Promise<unknown>;
  /** Guards the element last aimed at or, with `swallowAll`, against any such input. */
  guard(input: GuardedInput, swallowAll: boolean): null;
  /** Ends the guard, and resolves after the tasks that the input queued. */
  verdict(): Promise<Verdict>;
  /** Resolves after the tasks that are queued now. */
  tick(): Promise<null>;
  nextFrames(): Promise<null>;
  /** Whether the last press began an HTML5 drag. */
  isDragging(): Promise<boolean>;
  setStill(isStill: boolean): Promise<null>;
  /** Where the part of the page that a zoomed phone shows begins. Input is measured from there. */
  visibleCorner(): Point;
  blur(): null;
  viewport(): Box;
}
