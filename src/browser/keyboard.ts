import { MASK } from '../engine/secrets';
import { aString, checkValue } from '../support/rules';
import { quote } from './arguments';
import { commit, deliver, followingNavigation } from './delivery';
import { Input } from './input';
import { keyByName, keyForCharacter, parseChord } from './key-layout';
import { askDocument, findDocument, type Located, type Path } from './locate';
import { tick } from './navigation';
import type { Operation } from './operation';
import { callAgent, unlessGone } from './world-calls';

const MAX_SHOWN_LENGTH = 200;

export async function focus(
  op: Operation,
  { frames, query }: Path,
  caret: 'keep' | 'end' = 'keep',
): Promise<{ at: Located; secret: boolean }> {
  op.frameNeed = 'rendered';
  const { value, at } = await askDocument(op, frames, (world, wait) =>
    callAgent(op, world, 'focus', wait, query, caret),
  );
  return { at, ...value };
}

/** Replaces a field's content. */
export async function type(
  op: Operation,
  { frames, query }: Path,
  text: string,
): Promise<{ at: Located; secret: boolean }> {
  checkValue(text, aString, 'The text');
  op.frameNeed = 'rendered';
  for (;;) {
    const { value, at } = await askDocument(op, frames, (world, wait) =>
      callAgent(op, world, 'prepareTyping', wait, query, text),
    );
    noteText(op, text, value.secret);
    if (value.method === 'value') {
      if (await commit(op, at)) return { at, secret: value.secret };
    } else {
      const input = new Input(op);
      const isNeeded = text !== '' || !value.isEmpty;
      const send = (): Promise<void> => {
        if (text !== '') input.insertText(text);
        else if (isNeeded) input.press(keyByName('Delete'));
        return input.flush();
      };
      if ((await deliver(op, at, send)) || !isNeeded) return { at, secret: value.secret };
    }
    op.tryAgainAfter('the field lost the focus or was replaced just as the text arrived');
  }
}

/** Leaves the focused field, which is when a page hears of its change. */
export async function blur(op: Operation, at: Located): Promise<void> {
  await followingNavigation(op, at, async () => {
    await unlessGone(callAgent(op, at.world, 'blur'));
    await tick(op, at.frame);
    return true;
  });
}

export async function typeKeys(op: Operation, path: Path, text: string, delay = 0): Promise<void> {
  checkValue(text, aString, 'The text');
  const { at, secret } = await focus(op, path, 'end');
  noteText(op, text, secret);
  await sendKeys(op, at, async (input) => {
    const characters = [...text.replaceAll('\r\n', '\n')];
    // Tab and Enter move the focus on purpose.
    let mayHaveLeft = false;
    for (const [index, character] of characters.entries()) {
      // The timeout is for waiting. A long text, typed slowly, is not that.
      const startedAt = performance.now();
      op.extend(delay);
      if (index > 0 && delay > 0) await op.sleep(delay);
      // A field loses the focus if it is re-rendered, or if a dialog around it ends its opening.
      const isThere =
        index === 0 || (await unlessGone(callAgent(op, at.world, 'isHolding', !mayHaveLeft)));
      if (isThere === false) await focus(op, path, 'end');
      mayHaveLeft ||= /[\t\n]/.test(character);
      await input.press(keyForCharacter(character)).flush();
      op.extend(Math.max(0, performance.now() - startedAt - delay));
    }
  });
}

/** With no query, the key goes to whatever has the focus. */
export async function pressKey(op: Operation, path: Path, chord: string): Promise<void> {
  checkValue(chord, aString, 'The key');
  const { modifiers, key } = parseChord(chord);
  const at =
    path.query.length > 0 ? (await focus(op, path)).at : await findDocument(op, path.frames);
  if (path.query.length === 0 && at.parents.length > 0)
    await callAgent(op, at.world, 'focusWindow');
  await sendKeys(op, at, (input) => input.holding(modifiers, () => input.press(key)).flush());
}

async function sendKeys(
  op: Operation,
  at: Located,
  send: (input: Input) => Promise<void>,
): Promise<void> {
  await followingNavigation(op, at, async () => {
    await send(new Input(op));
    await tick(op, at.frame);
    return true;
  });
}

function noteText(op: Operation, text: string, isSecret: boolean): void {
  if (isSecret) op.keepSecret(text);
  const shown = text.length > MAX_SHOWN_LENGTH ? `${text.slice(0, MAX_SHOWN_LENGTH)}…` : text;
  op.describe(quote(isSecret ? MASK : shown));
}
