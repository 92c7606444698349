import { maskUrl } from '../http/credentials';
import { within } from '../support/within';
import type { Driver } from './driver';
import { askDocument } from './locate';
import { reachStage } from './navigation';
import type { Operation } from './operation';
import type { Page } from './page';
import type { TabInfo } from './types';
import { callAgent } from './world-calls';

/** A tab that is stuck must not keep the others from being listed. */
const TITLE_TIMEOUT = 1_000;

export async function titleOf(op: Operation): Promise<string> {
  if (op.page.frozenBy) return titleFromHistory(op, op.page);
  return (await askDocument(op, [], (world) => callAgent(op, world, 'title', 0))).value;
}

/** Chrome's own record, which can lag a moment behind the page but needs no answer from it. */
async function titleFromHistory(op: Operation, { session }: Page): Promise<string> {
  const history = await op.race(session.send('Page.getNavigationHistory').catch(() => undefined));
  return history?.entries[history.currentIndex]?.title ?? '';
}

export async function listTabs(op: Operation): Promise<TabInfo[]> {
  const describe = async (page: Page): Promise<TabInfo> => {
    const { mainFrame, id } = page;
    const isNavigating = mainFrame.navigation !== 'none';
    const world = isNavigating || page.dialog ? undefined : mainFrame.worlds.get('agent');
    const asking = world && callAgent(op, world, 'title', 0).catch(() => undefined);
    const answer = asking && (await within(TITLE_TIMEOUT, asking));
    const title = answer?.status === 'done' ? answer.value : await titleFromHistory(op, page);
    const isOpening = isNavigating && mainFrame.commits === 0;
    return { id, url: isOpening ? mainFrame.navigatingTo : mainFrame.url, title };
  };
  return Promise.all(op.context.pages.map(describe));
}

/** The first tab that the last action opened and no wait has given out, or else the next to open. */
export async function waitForNewTab(op: Operation, driver: Driver): Promise<Page> {
  const { firstNewTab } = driver;
  const { allPages } = op.context;
  let page: Page | undefined;
  const claim = (): Page | undefined => {
    page ??= allPages.slice(firstNewTab).find((candidate) => !candidate.isClaimed);
    if (page) page.isClaimed = true;
    return page;
  };
  await op.until(claim, () => 'no new tab has opened', 'browser');
  return whenOpened(op, page as Page);
}

export async function findTab(op: Operation, wanted: number | string): Promise<Page> {
  const { context } = op;
  const find = (): Page | undefined =>
    typeof wanted === 'number'
      ? context.pages[wanted]
      : context.pages.find(({ id }) => id === wanted);
  const describeTabs = (): string => {
    const lines = context.pages.map(
      (page, index) => `\n  ${index}: ${maskUrl(page.mainFrame.url)}`,
    );
    return `there is no such tab. The open ones are:${lines.join('')}`;
  };
  // An id comes from a tab that exists already, so waiting would not help.
  if (typeof wanted === 'string' && !find()) throw new Error(describeTabs());
  await op.until(find, describeTabs, 'browser');
  const page = find() as Page;
  page.isClaimed = true;
  page.session.sendAndForget('Page.bringToFront');
  op.nextStage(op.options.navigationTimeout);
  return whenOpened(op, page);
}

/** Waits for the tab's first real document. A tab that has closed itself by then is still a tab. */
async function whenOpened(op: Operation, page: Page): Promise<Page> {
  op.page = page;
  try {
    await reachStage(op, page.mainFrame, 'isParsed', true);
  } catch (error) {
    if (!page.wasClosedNormally) throw error;
  }
  return page;
}

export async function closeTab(op: Operation): Promise<void> {
  const { page, context } = op;
  context.browser.sendAndForget('Target.closeTarget', { targetId: page.id });
  await op.until(
    () => page.closedBecause,
    () => 'Chrome has not closed it',
  );
}
