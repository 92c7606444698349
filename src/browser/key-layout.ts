import { nearest } from '../support/nearest';

/** One key of a US keyboard, as pages see it. */
export interface Key {
  key: string;
  code: string;
  keyCode: number;
  /** What it types, if anything. */
  text?: string;
  /** What it is with Shift held. */
  shifted?: string;
  /** This character can only be typed with Shift. */
  needsShift?: boolean;
}

const NAMED_KEYS: Record<string, number> = {
  Backspace: 8,
  Tab: 9,
  Enter: 13,
  Shift: 16,
  Control: 17,
  Alt: 18,
  Pause: 19,
  CapsLock: 20,
  Escape: 27,
  PageUp: 33,
  PageDown: 34,
  End: 35,
  Home: 36,
  ArrowLeft: 37,
  ArrowUp: 38,
  ArrowRight: 39,
  ArrowDown: 40,
  Insert: 45,
  Delete: 46,
  Meta: 91,
  ContextMenu: 93,
  ...Object.fromEntries(Array.from({ length: 12 }, (_, index) => [`F${index + 1}`, 112 + index])),
};

type CharacterKey = [code: string, keyCode: number, plain: string, shifted: string];

const CHARACTER_KEYS: CharacterKey[] = [
  ['Space', 32, ' ', ' '],
  ['Semicolon', 186, ';', ':'],
  ['Equal', 187, '=', '+'],
  ['Comma', 188, ',', '<'],
  ['Minus', 189, '-', '_'],
  ['Period', 190, '.', '>'],
  ['Slash', 191, '/', '?'],
  ['Backquote', 192, '`', '~'],
  ['BracketLeft', 219, '[', '{'],
  ['Backslash', 220, '\\', '|'],
  ['BracketRight', 221, ']', '}'],
  ['Quote', 222, "'", '"'],
  ...[...')!@#$%^&*('].map((shifted, digit): CharacterKey => [
    `Digit${digit}`,
    48 + digit,
    String(digit),
    shifted,
  ]),
  ...[...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'].map((letter): CharacterKey => [
    `Key${letter}`,
    letter.charCodeAt(0),
    letter.toLowerCase(),
    letter,
  ]),
];

const ALIASES: Record<string, string> = {
  ctrl: 'Control',
  cmd: 'Meta',
  command: 'Meta',
  option: 'Alt',
  controlormeta: process.platform === 'darwin' ? 'Meta' : 'Control',
  esc: 'Escape',
  return: 'Enter',
  del: 'Delete',
  up: 'ArrowUp',
  down: 'ArrowDown',
  left: 'ArrowLeft',
  right: 'ArrowRight',
};

export const MODIFIER_BITS: Record<string, number> = { Alt: 1, Control: 2, Meta: 4, Shift: 8 };

const byName = new Map<string, Key>();
const byCharacter = new Map<string, Key>();
for (const [key, keyCode] of Object.entries(NAMED_KEYS)) {
  const code = key in MODIFIER_BITS ? `${key}Left` : key;
  byName.set(key.toLowerCase(), { key, code, keyCode, text: key === 'Enter' ? '\r' : undefined });
}
for (const [code, keyCode, plain, shifted] of CHARACTER_KEYS) {
  const key = { key: plain, code, keyCode, text: plain, shifted };
  byName.set(code.toLowerCase(), key);
  byCharacter.set(shifted, { ...key, key: shifted, text: shifted, needsShift: true });
  byCharacter.set(plain, key);
}

/** The key that types a character. One that a US keyboard lacks gets a key of its own. */
export function keyForCharacter(character: string): Key {
  if (character === '\n' || character === '\r') return keyByName('Enter');
  if (character === '\t') return keyByName('Tab');
  return byCharacter.get(character) ?? { key: character, code: '', keyCode: 0, text: character };
}

/** Takes the DOM's names in any letter case, and Selenium's, such as ARROW_DOWN. */
export function keyByName(name: string): Key {
  if ([...name].length === 1) return keyForCharacter(name);
  const plain = name.replace(/[\s_]/g, '').toLowerCase();
  const key = byName.get(Object.hasOwn(ALIASES, plain) ? `${ALIASES[plain]}`.toLowerCase() : plain);
  if (key) return key;
  const guess = nearest(name, [...Object.keys(NAMED_KEYS), 'Space']);
  const advice = guess
    ? `Did you mean "${guess}"?`
    : 'Give one character, or a name such as Enter, Tab or ArrowDown. For a text, use typeKeys().';
  throw new Error(`Unknown key ${JSON.stringify(name)}. ${advice}`);
}

/** Reads `Control+Shift+A` into its modifiers and its last key. */
export function parseChord(chord: string): { modifiers: Key[]; key: Key } {
  const names = chord.split(/(?<=[^+])\+/).map((name) => name.trim() || name);
  let key = keyByName(names.pop() ?? '');
  const modifiers = names.map((name) => {
    const modifier = keyByName(name);
    if (modifier.key in MODIFIER_BITS) return modifier;
    throw new Error(`"${name}" is no modifier. Before a + comes Control, Shift, Alt or Meta.`);
  });
  if (modifiers.some((modifier) => modifier.key === 'Shift')) {
    key = key.shifted ? keyForCharacter(key.shifted) : key;
  } else if (modifiers.length > 0 && /^[A-Z]$/.test(key.key)) {
    // People write Control+A for a chord in which no Shift is held.
    key = keyForCharacter(key.key.toLowerCase());
  }
  return { modifiers, key };
}
