import { descendantsOf } from './tree';

/** Holds a page still for a picture that must come out the same each time. */

let sheet: CSSStyleSheet | undefined;
const cancelled = new Set<Animation>();

function allRoots(): (Document | ShadowRoot)[] {
  return [document, ...descendantsOf(document).flatMap((element) => element.shadowRoot ?? [])];
}

/** Animations jump to their end, endless ones to their start, and the caret disappears. */
export async function holdStill(): Promise<void> {
  // Unlike a <style>, a constructed sheet is allowed under any content security policy.
  sheet ??= new CSSStyleSheet();
  sheet.replaceSync('* { caret-color: transparent !important }');
  for (const root of allRoots()) {
    if (!root.adoptedStyleSheets.includes(sheet))
      root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
    for (const animation of root.getAnimations()) {
      if (animation.playState !== 'running' || !(animation.timeline instanceof DocumentTimeline))
        continue;
      if (
        Number.isFinite(animation.effect?.getComputedTiming().endTime) &&
        animation.playbackRate !== 0
      ) {
        animation.finish();
      } else {
        animation.cancel();
        cancelled.add(animation);
      }
    }
  }
  // `ready` would also wait for a page that never finishes loading.
  if (document.fonts.status === 'loading') await document.fonts.ready;
}

export function letMove(): void {
  for (const root of allRoots())
    root.adoptedStyleSheets = root.adoptedStyleSheets.filter((own) => own !== sheet);
  for (const animation of cancelled) animation.play();
  cancelled.clear();
}
