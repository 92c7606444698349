import { startCall, type Call } from '../engine/call';
import { credentialsInUrl, maskUrl } from '../http/credentials';
import { runDefaults } from '../http/defaults';
import { maskReport } from './mask-report';
import { checkAuditOptions, checkAuditUrl, type AuditOptions, type AuditResult } from './options';
import type { AuditSetup } from './run-audit';
import { describeScores, describeShortfalls } from './scores';

/** Runs Lighthouse on a page, in a new Chrome. A score under its threshold throws. */
export function audit(url: string, options: AuditOptions = {}): Promise<AuditResult> {
  return startCall<AuditResult>({ title: `audit ${maskUrl(url)}`, kind: 'step' }, async (call) =>
    auditInCall(call, { url: checkAuditUrl(url, runDefaults().baseURL), options }),
  );
}

/** @internal Audits on behalf of the running test, and puts the outcome into its report. */
export async function auditInCall(
  call: Call<AuditResult>,
  setup: Omit<AuditSetup, 'signal'>,
): Promise<AuditResult> {
  const { thresholds } = checkAuditOptions(setup.options, 'of the audit');
  const { runAudit } = require('./run-audit') as typeof import('./run-audit');
  const cancellation = new AbortController();
  call.onCancel = (reason) => cancellation.abort(reason);
  const { scope } = call;
  for (const secret of credentialsInUrl(new URL(setup.url)))
    scope?.attempt.setup.secrets.add(secret);
  const resumeClock = scope?.pauseClock();
  const { html, ...result } = await runAudit({
    ...setup,
    signal: cancellation.signal,
    onStart: resumeClock,
  }).finally(resumeClock);

  const url = maskUrl(setup.url);
  if (scope) {
    const { annotations, attachments } = scope.attempt;
    annotations.push({
      type: 'Lighthouse',
      description: `${describeScores(result.scores)} for ${url}`,
    });
    const body = Buffer.from(maskReport(html, scope.attempt.setup.secrets)).toString('base64');
    attachments.push({ name: 'lighthouse.html', contentType: 'text/html', body });
  }
  const shortfalls = describeShortfalls(result.lhr, thresholds);
  if (shortfalls.length > 0)
    throw new Error(`The audit of ${url} fell short.\n${shortfalls.join('\n')}`);
  return result;
}
