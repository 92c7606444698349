import { credentialsInUrl } from '../http/credentials';
import type { Frame } from './frame';
import { RETRY_PAUSE, type Located } from './locate';
import { Expired, type Operation } from './operation';
import { resolveUrl } from './url';
import { callAgent, unlessGone, worldOf } from './world-calls';

/** How often to look whether a requested navigation starts, before taking it as cancelled. */
const START_CHECKS = 4;
/** How long waitForLoad gives a navigation to begin. */
const START_WINDOW = 1_000;
/** Not failures of the network: no new page came, or it came with an HTTP error status. */
const NO_FAILURE = /ERR_(ABORTED|HTTP_RESPONSE_CODE_FAILURE|INVALID_AUTH_CREDENTIALS)$/;

const HINTS: [code: RegExp, hint: string][] = [
  [/CONNECTION_REFUSED/, 'The connection was refused. Is the server running on that port?'],
  [/NAME_NOT_RESOLVED/, 'There is no such host. Check its spelling and the network.'],
  [/CERT_/, 'Its certificate is not trusted. For a test server, set ignoreHTTPSErrors.'],
  [/SSL_PROTOCOL/, 'The server does not speak HTTPS there. Try http://.'],
  [/PROXY|TUNNEL/, 'The proxy does not let it through. Check the option proxy.'],
  [/UNSAFE_PORT/, 'Chrome refuses to use that port. Serve the page on another.'],
];

type Stage = 'isParsed' | 'isLoaded';

export async function goto(op: Operation, address: string): Promise<void> {
  const url = resolveUrl(address, op.options.baseURL);
  for (const secret of credentialsInUrl(new URL(url))) op.keepSecret(secret);
  const { session, mainFrame } = op.page;
  const { commits } = mainFrame;
  await stoppingOnTimeout(op, async () => {
    const { loaderId, errorText } = await op.race(session.send('Page.navigate', { url }));
    if (loaderId && errorText !== 'net::ERR_ABORTED') {
      await op.until(
        () => mainFrame.commits > commits,
        () => `${url} has not answered`,
      );
    }
    if (errorText && !NO_FAILURE.test(errorText)) {
      const hint = HINTS.find(([code]) => code.test(errorText))?.[1] ?? '';
      throw new Error(`${errorText} at ${url}. ${hint}`.trim());
    }
    await reachStage(op, mainFrame, mainFrame.commits > commits ? 'isLoaded' : 'isParsed', true);
  });
}

export function reload(op: Operation): Promise<void> {
  return navigateBy(op, () => op.page.session.send('Page.reload'));
}

/** Does nothing at the end of the history, as the browser's own buttons do. */
export async function moveInHistory(op: Operation, distance: number): Promise<void> {
  const { session, mainFrame } = op.page;
  await worldOf(op, mainFrame, 'agent');
  const { entries, currentIndex } = await op.race(session.send('Page.getNavigationHistory'));
  const entry = entries[currentIndex + distance];
  if (!entry) return;
  await navigateBy(op, () => session.send('Page.navigateToHistoryEntry', { entryId: entry.id }));
}

async function navigateBy(op: Operation, start: () => Promise<unknown>): Promise<void> {
  const { frames, mainFrame } = op.page;
  await worldOf(op, mainFrame, 'agent');
  const { endedNavigations } = frames;
  await stoppingOnTimeout(op, async () => {
    await op.race(start());
    await op.until(
      () => frames.endedNavigations > endedNavigations,
      () => mainFrame.describeLoading(),
    );
    await reachStage(op, mainFrame, 'isLoaded', true);
  });
}

export async function waitForLoad(op: Operation): Promise<void> {
  const { page } = op;
  const { mainFrame } = page;
  const hasLoaded = (): boolean => mainFrame.loads > page.loadsBeforeAction;
  const isLoading = (): boolean => mainFrame.navigation !== 'none' || !mainFrame.isLoaded;
  if (hasLoaded() && !isLoading()) return;
  const giveUpAt = performance.now() + Math.min(START_WINDOW, op.remaining);
  while (!hasLoaded() && !isLoading() && performance.now() < giveUpAt) await op.sleep(RETRY_PAUSE);
  await reachStage(op, mainFrame, 'isLoaded', true);
}

/** Notes the frames' documents before an action. The result waits for any that it replaced. */
export function watchNavigation(op: Operation, at: Located): () => Promise<void> {
  const frames = [at, ...at.parents].map(({ frame }) => frame);
  const commits = frames.map((frame) => frame.commits);
  return async () => {
    for (const [index, frame] of frames.entries()) {
      if (frame.navigation === 'none' && frame.commits === commits[index]) continue;
      op.nextStage(op.options.navigationTimeout);
      try {
        await stoppingOnTimeout(op, () => reachStage(op, frame, 'isParsed', false));
      } catch (error) {
        if (!(error instanceof Expired)) throw error;
        throw new Expired(error.timeout, `it was done and began a navigation, but ${error.reason}`);
      }
    }
  };
}

/**
 * Waits until the frame has no navigation under way and its document has got that far. With
 * `followsRedirects`, the document also has a moment to send the browser on.
 */
export async function reachStage(
  op: Operation,
  frame: Frame,
  stage: Stage,
  followsRedirects: boolean,
): Promise<void> {
  let checkedCommit = followsRedirects ? -1 : undefined;
  let startChecks = 0;
  for (;;) {
    await op.until(
      () => frame.isDetached || (frame.navigation !== 'started' && frame[stage]),
      () => frame.describeLoading(),
    );
    if (frame.isDetached) return;
    if (frame.navigation === 'requested') {
      if (startChecks > 0) await op.sleep(RETRY_PAUSE);
      await tick(op, frame);
      if (frame.navigation !== 'requested') startChecks = 0;
      else if (++startChecks >= START_CHECKS) frame.navigation = 'none';
    } else if (checkedCommit === undefined || checkedCommit === frame.commits) {
      return;
    } else {
      checkedCommit = frame.commits;
      await tick(op, frame);
    }
  }
}

/** Lets the page run the tasks that it has queued, which is when it starts a navigation. */
export async function tick(op: Operation, frame: Frame): Promise<void> {
  const run = async (): Promise<null> => callAgent(op, await worldOf(op, frame, 'agent'), 'tick');
  await unlessNavigating(op, frame, run);
}

/**
 * Resolves to undefined once the frame starts to navigate: Chrome would hold the command back
 * until the server has answered, and that wait belongs to the navigation's timeout.
 */
export async function unlessNavigating<Value>(
  op: Operation,
  frame: Frame,
  command: () => Promise<Value>,
): Promise<Value | undefined> {
  const isNavigating = (): boolean =>
    frame.navigation === 'started' || op.page.mainFrame.navigation === 'started';
  if (isNavigating()) return undefined;
  let stopListening = (): void => {};
  const navigating = new Promise<undefined>((resolve) => {
    stopListening = op.page.onChange(() => isNavigating() && resolve(undefined));
  });
  return Promise.race([unlessGone(command()), navigating]).finally(stopListening);
}

/** Chrome answers nothing about a page while its navigation hangs, not even for a screenshot. */
async function stoppingOnTimeout(op: Operation, wait: () => Promise<void>): Promise<void> {
  try {
    await wait();
  } catch (error) {
    const { mainFrame, session } = op.page;
    if (error instanceof Expired && mainFrame.navigation === 'started') {
      session.sendAndForget('Page.stopLoading');
    }
    throw error;
  }
}
