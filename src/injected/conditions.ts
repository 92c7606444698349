import { clip, describe } from './describe';
import { NotYet } from './problems';
import type { Condition, Query, Reading, TextPattern } from './protocol';
import { queryAll } from './query';
import { isPassword, isVisible, read, whyNotRendered } from './state';
import { collapse, matchesRaw, matchesText, shownTexts } from './text';
import { absent, findOne } from './wait';

const MAX_SHOWN_LENGTH = 500;

const STATE_WORDS: Record<string, [whenTrue: string, whenFalse: string]> = {
  visible: ['visible', 'hidden'],
  disabled: ['disabled', 'enabled'],
  editable: ['editable', 'not editable'],
  selected: ['selected', 'not selected'],
  focused: ['focused', 'not focused'],
  empty: ['empty', 'not empty'],
};

interface Observation {
  holds: boolean;
  seen(): string;
}

/** Null once the condition holds (or with `not`, fails); until then, what is seen instead. */
export function checkCondition(query: Query, condition: Condition, not: boolean): null | NotYet {
  const observation = observe(query, condition);
  if (!observation) return absent(query);
  if (observation.holds === not) return new NotYet(() => observation.seen());
  const mayStillArrive = document.readyState === 'loading' && queryAll(query).length === 0;
  return mayStillArrive
    ? new NotYet("nothing so far, but the page's HTML is still arriving")
    : null;
}

/** Undefined if there is no element to observe, which satisfies neither a check nor its `not`. */
function observe(query: Query, condition: Condition): Observation | undefined {
  switch (condition.on) {
    case 'title':
      return {
        holds: matchesText(document.title, condition.expected),
        seen: () => quote(document.title),
      };
    case 'count': {
      const count = queryAll(query).length;
      const seen = (): string => (count === 0 ? `0: ${absent(query).reason}` : String(count));
      return { holds: count === condition.expected, seen };
    }
    case 'anyAttached': {
      const [first] = queryAll(query);
      const seen = (): string =>
        first ? `${describe(first)} is still there` : absent(query).reason;
      return { holds: first !== undefined, seen };
    }
    case 'anyVisible': {
      const elements = queryAll(query);
      const holds = elements.some(isVisible);
      return { holds, seen: () => (holds ? 'visible' : describeHidden(query, elements[0])) };
    }
    case 'texts': {
      const texts = queryAll(query).map(shownTexts);
      const { expected } = condition;
      const holds =
        texts.length === expected.length &&
        expected.every((pattern, at) => texts[at]?.some((text) => matchesText(text, pattern)));
      const seen = (): string =>
        `[${texts.map(([text]) => quote(collapse(text ?? ''))).join(', ')}]`;
      return { holds, seen };
    }
    case 'element':
      return observeElement(query, condition);
  }
}

function observeElement(
  query: Query,
  { probe, expected }: Extract<Condition, { on: 'element' }>,
): Observation | undefined {
  const element = findOne(query);
  if (probe.read === 'visible') {
    const visible = element !== undefined && isVisible(element);
    const seen = (): string => (visible ? 'visible' : describeHidden(query, element));
    return { holds: visible === expected, seen };
  }
  if (!element) return undefined;
  const reading = read(element, probe);
  const seen = (): string => describeReading(element, probe.read, reading);
  if (expected === 'present') return { holds: reading !== null, seen };
  if (typeof expected === 'boolean') return { holds: reading === expected, seen };
  if (typeof reading !== 'string') return { holds: false, seen };
  if (probe.read === 'shownText') {
    return { holds: shownTexts(element).some((text) => matchesText(text, expected)), seen };
  }
  if (probe.read === 'classes') return { holds: hasClasses(element, expected), seen };
  return { holds: matchesRaw(reading, expected), seen };
}

function hasClasses(element: Element, expected: TextPattern): boolean {
  const classes = [...element.classList];
  if ('source' in expected) {
    return [classes.join(' '), ...classes].some((text) => matchesRaw(text, expected));
  }
  const wanted = new Set(collapse(expected.text).split(' '));
  const hasAll = [...wanted].every((name) => classes.includes(name));
  return hasAll && (!expected.exact || wanted.size === classes.length);
}

function describeHidden(query: Query, element: Element | undefined): string {
  if (!element) return absent(query).reason;
  return `hidden: ${whyNotRendered(element) ?? 'it has opacity 0'}`;
}

function describeReading(element: Element, kind: string, reading: Reading): string {
  if (typeof reading === 'boolean') return STATE_WORDS[kind]?.[reading ? 0 : 1] ?? String(reading);
  if (reading === null) return 'no such attribute';
  if (isPassword(element) && reading === (element as HTMLInputElement).value && reading)
    return '"••••••"';
  return quote(reading);
}

function quote(text: string): string {
  return JSON.stringify(clip(text, MAX_SHOWN_LENGTH));
}
