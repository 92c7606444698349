import { readFileSync } from 'node:fs';
import type { RunResult } from '../../engine/results';
import { toInlineJson } from '../../support/inline-json';
import { packagePath } from '../../support/package-root';
import type { ReportContext } from '../context';
import { toOverview } from './overview';
import { toPageData } from './page-data';

const STYLES = ['theme.css', 'overview.css', 'list.css', 'details.css'];
/** Each comes after those that it imports. */
const SCRIPTS = [
  'dom.js',
  'data.js',
  'media.js',
  'attachments.js',
  'steps.js',
  'details.js',
  'list.js',
  'controls.js',
];

export function renderHtml(result: RunResult, context: ReportContext): string {
  // Loaded here, so that a run without this report does not pay for them.
  const nunjucks = require('nunjucks') as typeof import('nunjucks');
  const { createHash } = require('node:crypto') as typeof import('node:crypto');

  const loader = new nunjucks.FileSystemLoader(packagePath('templates', 'report'));
  const script = joinModules(SCRIPTS);
  return new nunjucks.Environment(loader, { autoescape: true, trimBlocks: true }).render(
    'report.njk',
    {
      result,
      overview: toOverview(result),
      data: toInlineJson(toPageData(result.tests, context)),
      styles: readAssets(STYLES),
      script,
      scriptHash: createHash('sha256').update(script).digest('base64'),
    },
  );
}

function readAssets(names: string[]): string {
  const texts = names.map((name) => readFileSync(packagePath('templates', 'report', name), 'utf8'));
  // A browser hashes a script after it has turned CRLF into LF.
  return texts.join('\n').replaceAll('\r\n', '\n');
}

/**
 * An inline script cannot import, and a bundler would slow every run. So the modules are put in
 * one scope, which works while their top-level names differ and no import is renamed.
 */
function joinModules(names: string[]): string {
  return readAssets(names).replace(/^import [^;]+;\n|^export /gm, '');
}
