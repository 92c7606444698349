import { auditInCall } from '../audit/audit';
import { checkAuditUrl, type AuditOptions, type AuditResult } from '../audit/options';
import type { Connection, Session } from '../cdp/connection';
import type { Call } from '../engine/call';
import { proxyFlags } from './emulation';
import type { Operation } from './operation';
import { captureState, restoreState, tokensIn, type StorageHost } from './storage';

/** Audits the tab's URL in a new Chrome that has this browser's cookies and local storage. */
export async function auditPage(op: Operation, options: AuditOptions): Promise<AuditResult> {
  const url = checkAuditUrl(op.page.mainFrame.url);
  const state = await op.race(captureState(op.context));
  for (const token of tokensIn(state)) op.keepSecret(token);
  // The audit has a time limit of its own, which starts when its turn comes.
  op.finish();
  const { executablePath, headers, args = [], ignoreHTTPSErrors } = op.options;
  return auditInCall(op.setup.call as Call<AuditResult>, {
    url,
    options,
    executablePath,
    headers,
    chromeFlags: [
      ...args,
      ...proxyFlags(op.options),
      ...(ignoreHTTPSErrors ? ['--ignore-certificate-errors'] : []),
    ],
    prepare: (connection) => restoreState(defaultContextOf(connection), state),
  });
}

function defaultContextOf(connection: Connection): StorageHost {
  const { browser } = connection;
  const withHiddenTab: StorageHost['withHiddenTab'] = async (work) => {
    const { targetId } = await browser.send('Target.createTarget', { url: 'about:blank' });
    const { sessionId } = await browser.send('Target.attachToTarget', { targetId, flatten: true });
    // It stays open: Chrome drops session cookies when its last tab closes.
    await work(connection.session(sessionId) as Session);
  };
  return { browser, id: undefined, origins: new Set(), withHiddenTab };
}
