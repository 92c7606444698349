import path from 'node:path';
import {
  CATEGORIES,
  checkAuditUrl,
  parseThresholds,
  type AuditOptions,
  type AuditScores,
} from '../audit/options';
import { findLighthouse, runAudit } from '../audit/run-audit';
import { describeShortfalls } from '../audit/scores';
import { maskUrl } from '../http/credentials';
import { colorsFor } from '../report/terminal/style';
import { EXIT } from '../run/exit-code';
import { watchSignals } from '../run/signals';
import { replaceFile } from '../support/replace-file';
import type { Flags } from './commands';

interface Row {
  url: string;
  scores?: AuditScores;
  problems: string[];
  reportFile?: string;
}

interface AuditFlags extends Pick<AuditOptions, 'device'> {
  min?: string[];
  output?: string;
}

export async function auditCommand(given: string[], flags: Flags): Promise<number> {
  const { min, device, output = 'report' } = flags as AuditFlags;
  const urls = given.map((url) => checkAuditUrl(url));
  const thresholds = min ? parseThresholds(min.join()) : {};
  findLighthouse();
  const interruption = new AbortController();
  watchSignals(
    () => interruption.abort(),
    () => process.exit(EXIT.interrupted),
  );

  const rows: Row[] = [];
  for (const [index, url] of urls.entries()) {
    const row: Row = { url: maskUrl(url), problems: [] };
    console.log(`[${index + 1}/${urls.length}] Auditing ${row.url}`);
    try {
      const { scores, html, lhr } = await runAudit({
        url,
        options: { device },
        signal: interruption.signal,
      });
      row.scores = scores;
      row.problems = describeShortfalls(lhr, thresholds);
      const stem = path.resolve(output, `lighthouse-${index + 1}-${slugOf(url)}`);
      replaceFile(`${stem}.html`, html);
      replaceFile(`${stem}.json`, JSON.stringify(lhr));
      row.reportFile = `${stem}.html`;
    } catch (error) {
      if (interruption.signal.aborted) break;
      row.problems.push((error as Error).message);
    }
    rows.push(row);
  }

  console.log(`\n${summaryOf(rows, thresholds)}`);
  if (interruption.signal.aborted) return EXIT.interrupted;
  return rows.some((row) => row.problems.length > 0) ? EXIT.failed : EXIT.passed;
}

function summaryOf(rows: Row[], thresholds: AuditScores): string {
  const problems = rows.flatMap((row) => row.problems.map((problem) => `${row.url}: ${problem}`));
  const reports = rows.flatMap(({ reportFile }) => (reportFile ? `Report: ${reportFile}` : []));
  return [tableOf(rows, thresholds), ...problems, reports.join('\n')].filter(Boolean).join('\n\n');
}

function slugOf(url: string): string {
  const { host, pathname } = new URL(url);
  return `${host}${pathname}`
    .replace(/[^\w.]+/g, '-')
    .slice(0, 80)
    .replace(/-$/, '');
}

function tableOf(rows: Row[], thresholds: AuditScores): string {
  const { bold, red } = colorsFor(process.stdout.isTTY);
  const width = Math.max('URL'.length, ...rows.map((row) => row.url.length));
  const lines = rows.map(({ url, scores }) => {
    const cells = CATEGORIES.map((name) => {
      const score = scores?.[name];
      const cell = String(score ?? '-').padStart(name.length);
      return score === undefined || score < (thresholds[name] ?? 0) ? red(cell) : cell;
    });
    return [url.padEnd(width), ...cells].join('  ');
  });
  return [bold(['URL'.padEnd(width), ...CATEGORIES].join('  ')), ...lines].join('\n');
}
