import { drawnBoxOf } from './clipping';
import { nextFrame, tick } from './clock';
import { checkCondition } from './conditions';
import { describe } from './describe';
import * as forms from './forms';
import { checkIsFrame, mapOutOfFrame, obstacleAt } from './frames';
import {
  endGuard,
  forgetEarlierPress,
  hasDragStarted,
  startGuard,
  type GuardedTarget,
} from './guard';
import { aimAt, needsToggling, scrollTo, toggleOf } from './pointer';
import { NotYet } from './problems';
import type { Agent } from './protocol';
import { queryAll } from './query';
import {
  controlOf,
  isDisabled,
  isPassword,
  isToggle,
  isVisible,
  read,
  textContentOf,
  whyNotRendered,
} from './state';
import { holdStill, letMove } from './still-life';
import { isStill } from './stillness';
import { focusedElement, isWithin } from './tree';
import { findOne, waitFor, waitForElement } from './wait';

/**
 * Waiting can be repeated safely and changing the page cannot, so they are separate commands.
 * This is what the first leaves for the second.
 */
let held: { element: Element; change?: () => void } | undefined;
let aimed: GuardedTarget | undefined;

export const agent: Agent = {
  read: (wait, query, probe) => waitForElement(wait, query, (element) => read(element, probe)),
  count: (wait, query) => waitFor(wait, query, () => queryAll(query).length),
  allTextContents: (wait, query) => waitFor(wait, query, () => queryAll(query).map(textContentOf)),
  boxes: (wait, query) =>
    waitFor(wait, query, () =>
      queryAll(query)
        .filter((element) => !whyNotRendered(element))
        .map(drawnBoxOf)
        .filter(({ width, height }) => width > 0 && height > 0),
    ),
  title: (wait) => waitFor(wait, [], () => document.title),

  isVisible: (wait, query) =>
    waitFor(wait, query, () => {
      const element = findOne(query);
      return element !== undefined && isVisible(element);
    }),

  expect: (wait, query, condition, not) =>
    waitFor(wait, query, () => checkCondition(query, condition, not)),

  content: (wait) =>
    waitFor(wait, [], () => {
      const { doctype, documentElement } = document;
      const prologue = doctype ? new XMLSerializer().serializeToString(doctype) : '';
      return prologue + (documentElement?.outerHTML ?? '');
    }),

  aim: (wait, query, options) =>
    waitForElement(wait, query, async (element) => {
      if (options.toggleTo !== undefined) {
        const toggle = toggleOf(element);
        held = { element: toggle };
        if (!needsToggling(toggle, options.toggleTo)) return 'already';
        if (!options.toggleTo && toggle instanceof HTMLInputElement && toggle.type === 'radio') {
          held = { element: toggle, change: () => forms.clearRadio(toggle) };
          return isDisabled(toggle) ? new NotYet(`${describe(toggle)} is disabled`) : 'commit';
        }
      }
      const aim = await aimAt(element, query, options);
      if (aim instanceof NotYet) return aim;
      aimed = aim.target;
      if (!options.isRetry) forgetEarlierPress();
      startGuard(options.input, aimed);
      return aim.point;
    }),

  focus: (wait, query, caret) =>
    waitForElement(wait, query, async (found) => {
      const element = controlOf(found);
      held = { element };
      const hadFocus = focusedElement() === element;
      const obstacle = forms.whyNotUsable(element) ?? (await forms.takeFocus(element));
      if (obstacle) return obstacle;
      if (caret === 'end' || !hadFocus) forms.selectContent(element, 'end');
      return { secret: isPassword(element) };
    }),

  prepareTyping: (wait, query, text) =>
    waitForElement(wait, query, async (found) => {
      const element = controlOf(found);
      const untypable = forms.whyNotTypable(element);
      if (untypable) return untypable;
      forms.checkAccepts(element, text);
      const unfocused = await forms.takeFocus(element);
      if (unfocused) return unfocused;
      const facts = {
        secret: isPassword(element),
        isEmpty: read(element, { read: 'value' }) === '',
      };
      if (forms.takesValueAtOnce(element)) {
        const change = (): void => {
          element.value = text.trim();
          forms.announceChange(element);
        };
        held = { element, change };
        return { method: 'value' as const, ...facts };
      }
      forms.selectContent(element, 'all');
      startGuard('text', {
        isHit: ([at]) => at instanceof Element && (isWithin(at, element) || isWithin(element, at)),
        isReplaced: () => false,
      });
      return { method: 'keys' as const, ...facts };
    }),

  prepareSelect: (wait, query, choices) =>
    waitForElement(wait, query, async (found) => {
      const select = forms.asSelect(controlOf(found));
      const options = forms.whyNotUsable(select) ?? forms.findOptions(select, choices);
      if (options instanceof NotYet) return options;
      const change = (): void => {
        select.selectedIndex = -1;
        for (const option of options) option.selected = true;
        forms.announceChange(select);
      };
      held = { element: options[0] ?? select, change };
      return (await forms.offerFocus(select)) ?? null;
    }),

  prepareUpload: (wait, query, fileCount) =>
    waitForElement(wait, query, (found) => {
      const element = controlOf(found);
      forms.checkTakesFiles(element, fileCount);
      const clear = (): void => {
        (element as HTMLInputElement).value = '';
        forms.announceChange(element);
      };
      held = { element, change: clear };
      return isDisabled(element) ? new NotYet(`${describe(element)} is disabled`) : null;
    }),

  measure: (wait, query) =>
    waitForElement(wait, query, async (element) => {
      const hidden = whyNotRendered(element);
      if (hidden) return new NotYet(`${describe(element)} is not visible: ${hidden}`);
      if (!(await isStill(JSON.stringify(query), element, () => findOne(query)))) {
        return new NotYet(`${describe(element)} is still moving`);
      }
      const current = findOne(query) ?? element;
      scrollTo(current, 'nearest');
      return drawnBoxOf(current);
    }),

  throughFrame: (wait, query, point, check) =>
    waitForElement(wait, query, async (element) => {
      const frame = checkIsFrame(element);
      if (check && !(await isStill(JSON.stringify(query), frame, () => findOne(query)))) {
        return new NotYet(`its frame ${describe(frame)} is still moving`);
      }
      const mapped = mapOutOfFrame(frame, point);
      return (check ? obstacleAt(frame, mapped) : undefined) ?? mapped;
    }),

  frameElement: async (wait, query, needs) => {
    const outcome = await waitForElement(wait, query, (element) => {
      const frame = checkIsFrame(element);
      const isHidden =
        needs === 'visible' ? !isVisible(frame) : needs === 'rendered' && whyNotRendered(frame);
      return isHidden ? new NotYet(`${describe(frame)} is not visible`) : frame;
    });
    if (outcome.status !== 'done') return JSON.stringify(outcome);
    // A lazy frame does not begin to load until it is scrolled to.
    const frame = outcome.value;
    if (frame.matches('[loading=lazy]')) scrollTo(frame, 'nearest');
    return frame;
  },

  commit: () => {
    const { element, change } = held ?? {};
    held = undefined;
    if (!element?.isConnected) return false;
    change?.();
    return true;
  },

  awaitToggled: (wait, state) =>
    waitFor(wait, [], () => {
      const clicked = held?.element;
      // If it was re-rendered, only an id tells the same box from the next in a list.
      const toggle = clicked?.isConnected ? clicked : document.getElementById(clicked?.id ?? '');
      if (!toggle || !isToggle(toggle) || !needsToggling(toggle, state)) return null;
      return new NotYet(`it was clicked, but the page left it ${state ? 'unchecked' : 'checked'}`);
    }),

  isHolding: (needsFocus) =>
    !!held?.element.isConnected && !(needsFocus && forms.wouldLoseKeys(held.element)),

  focusWindow: () => {
    if (window !== top && !document.hasFocus()) window.focus();
    return null;
  },

  heldElement: () => (held?.element.isConnected ? held.element : null),

  guard: (input, swallowAll) => {
    startGuard(input, swallowAll ? undefined : aimed);
    return null;
  },

  verdict: async () => {
    const verdict = endGuard();
    await tick();
    return verdict;
  },

  tick,

  nextFrames: async () => {
    await nextFrame();
    await nextFrame();
    return null;
  },

  isDragging: async () => {
    await tick();
    return hasDragStarted();
  },

  setStill: async (wanted) => {
    if (wanted) await holdStill();
    else letMove();
    return null;
  },

  visibleCorner: () => ({ x: visualViewport?.offsetLeft ?? 0, y: visualViewport?.offsetTop ?? 0 }),

  blur: () => {
    (focusedElement() as HTMLElement | null)?.blur();
    return null;
  },

  viewport: () => ({ x: scrollX, y: scrollY, width: innerWidth, height: innerHeight }),
};
