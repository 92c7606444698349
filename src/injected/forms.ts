import { withAftermath } from './clock';
import { describe, list } from './describe';
import { NotYet, Refusal } from './problems';
import type { OptionChoice } from './protocol';
import { isContentEditable, isDisabled, isReadOnly, isTextField, whyNotRendered } from './state';
import { collapse } from './text';
import { focusedElement, isWithin, lineageOf } from './tree';

/** Inputs that have no caret, with an example of what each accepts. */
const VALUE_FORMATS: Record<string, string> = {
  date: '2030-12-31',
  time: '23:59',
  'datetime-local': '2030-12-31T23:59',
  month: '2030-12',
  week: '2030-W52',
  color: '#ff8800',
  range: 'a number within its limits and on its step',
};

export function whyNotUsable(element: Element): NotYet | undefined {
  const hidden = whyNotRendered(element);
  if (hidden) return new NotYet(`${describe(element)} is not visible: ${hidden}`);
  return isDisabled(element) ? new NotYet(`${describe(element)} is disabled`) : undefined;
}

export function whyNotTypable(element: Element): NotYet | undefined {
  if (element.matches('[contenteditable=false]')) {
    return new NotYet(`${describe(element)} is not editable`);
  }
  if (!isTextField(element) && !isContentEditable(element)) {
    throw new Refusal(`${describe(element)} does not take text. ${adviceFor(element)}`);
  }
  const readOnly = isReadOnly(element)
    ? new NotYet(`${describe(element)} is read-only`)
    : undefined;
  return whyNotUsable(element) ?? readOnly;
}

function adviceFor(element: Element): string {
  if (element.matches('select')) return 'Use select() for it.';
  if (element.matches('[type=checkbox], [type=radio]')) return 'Use check() for it.';
  if (element.matches('[type=file]')) return 'Use upload() for it.';
  return 'type() needs an input, a textarea or a contenteditable element.';
}

export function takesValueAtOnce(element: Element): element is HTMLInputElement {
  return element instanceof HTMLInputElement && element.type in VALUE_FORMATS;
}

/** Refuses a text that the input would silently drop or change. */
export function checkAccepts(element: Element, text: string): void {
  const isNumber = element instanceof HTMLInputElement && element.type === 'number';
  if (!isNumber && !takesValueAtOnce(element)) return;
  const trial = element.cloneNode() as HTMLInputElement;
  const wanted = text.trim().toLowerCase();
  trial.value = text.trim();
  const isKept = {
    range: wanted !== '' && Number(trial.value) === Number(wanted),
    color: trial.value === wanted || (wanted !== '' && trial.value !== '#000000'),
  }[trial.type];
  if (isKept ?? (wanted === '' || trial.value !== '')) return;
  const format = VALUE_FORMATS[trial.type] ?? 'a number, such as 12.5';
  throw new Refusal(`${describe(element)} does not accept "${text}". It takes ${format}.`);
}

/** Focuses the element, or the editor that it is part of. */
export async function takeFocus(element: Element): Promise<NotYet | undefined> {
  const host = isContentEditable(element)
    ? (lineageOf(element).findLast(isContentEditable) ?? element)
    : element;
  // A page may pass the focus on from a timer, and keys must not follow it there.
  await withAftermath(() => (host as HTMLElement).focus());
  if (host === document.body && !isContentEditable(host)) return undefined;
  const focused = focusedElement();
  if (focused && isWithin(focused, host)) return undefined;
  const modal = document.querySelector(':modal');
  const cause = modal && !isWithin(element, modal) ? `: it is behind ${describe(modal)}` : '';
  return new NotYet(`${describe(element)} does not take the focus${cause}`);
}

/** As `takeFocus`, but a widget that is built on the element may pass the focus on. */
export async function offerFocus(element: Element): Promise<NotYet | undefined> {
  let wasFocused = false;
  const note = (event: Event): void => {
    wasFocused ||= event.composedPath().includes(element);
  };
  addEventListener('focus', note, true);
  const obstacle = await takeFocus(element);
  removeEventListener('focus', note, true);
  return wasFocused ? undefined : obstacle;
}

/** The focus has gone from a field to something around it, such as its dialog, and not on to another. */
export function wouldLoseKeys(element: Element): boolean {
  const focused = focusedElement();
  return isTextField(element) && focused !== element && (!focused || isWithin(element, focused));
}

export function selectContent(element: Element, part: 'all' | 'end'): void {
  if (isTextField(element)) {
    element.select();
    // Email and number fields have no setSelectionRange.
    if (part === 'end') getSelection()?.modify('move', 'forward', 'documentboundary');
  } else if (isContentEditable(element)) {
    getSelection()?.selectAllChildren(element);
    if (part === 'end') getSelection()?.collapseToEnd();
  }
}

/** Setting a value from our own world goes past the setters with which frameworks track it. */
export function announceChange(element: Element): void {
  element.dispatchEvent(new Event('input', { bubbles: true, composed: true }));
  element.dispatchEvent(new Event('change', { bubbles: true }));
}

/** No person can clear a radio button, so there is no real input to send for it. */
export function clearRadio(radio: HTMLInputElement): void {
  radio.checked = false;
  // A plain Event, since a MouseEvent would select the button again.
  radio.dispatchEvent(new Event('click', { bubbles: true, composed: true }));
  announceChange(radio);
}

export function asSelect(element: Element): HTMLSelectElement {
  if (element instanceof HTMLSelectElement) return element;
  throw new Refusal(
    `${describe(element)} is not a <select>. For a list made of other elements, click() it open ` +
      'and click() the option.',
  );
}

export function findOptions(
  select: HTMLSelectElement,
  choices: OptionChoice[],
): HTMLOptionElement[] | NotYet {
  if (!select.multiple && choices.length > 1) {
    throw new Refusal(`${describe(select)} takes one option, but ${choices.length} were given.`);
  }
  const options = [...select.options];
  const chosen: HTMLOptionElement[] = [];
  for (const choice of choices) {
    const option = findOption(options, choice);
    if (!option) {
      const lines = options.map(({ label, value }) => `"${collapse(label)}" (value "${value}")`);
      const present = lines.length > 0 ? `The options are:${list(lines, 50)}` : 'It has none.';
      return new NotYet(`there is no option ${JSON.stringify(choice)}. ${present}`);
    }
    if (option.matches(':disabled')) return new NotYet(`the option "${option.label}" is disabled`);
    chosen.push(option);
  }
  return chosen;
}

function findOption(
  options: HTMLOptionElement[],
  choice: OptionChoice,
): HTMLOptionElement | undefined {
  if (typeof choice === 'string') {
    return findOption(options, { value: choice }) ?? findOption(options, { label: choice });
  }
  return options.find(
    (option, index) =>
      (!('value' in choice) || option.value === choice.value) &&
      (!('label' in choice) || collapse(option.label) === collapse(choice.label)) &&
      (!('index' in choice) || index === choice.index),
  );
}

export function checkTakesFiles(element: Element, fileCount: number): void {
  if (!(element instanceof HTMLInputElement) || element.type !== 'file') {
    throw new Refusal(
      `${describe(element)} is not an <input type="file">. Point upload() at that input, even ` +
        'if it is hidden.',
    );
  }
  if (fileCount > 1 && !element.multiple) {
    throw new Refusal(`${describe(element)} takes one file, but ${fileCount} were given.`);
  }
}
