import * as rules from '../support/rules';
import { UsageError } from '../support/usage-error';

export type AuditCategory = 'performance' | 'accessibility' | 'best-practices' | 'seo';

/** From 0 to 100. */
export type AuditScores = Partial<Record<AuditCategory, number>>;

export interface AuditOptions {
  /** The form of `report`. Default: html. */
  output?: 'html' | 'json';
  /** Default: all four. */
  categories?: AuditCategory[];
  /** Default: mobile, which Lighthouse also slows down. */
  device?: 'mobile' | 'desktop';
  /** The least score that passes. */
  thresholds?: AuditScores;
}

/** The parts of Lighthouse's result that we read. It has many more. */
export interface LighthouseResult {
  [key: string]: unknown;
  lighthouseVersion: string;
  finalDisplayedUrl: string;
  runtimeError?: { code: string; message: string };
  categories: Record<string, { score: number | null; auditRefs: { id: string; weight: number }[] }>;
  audits: Record<
    string,
    { title: string; score: number | null; displayValue?: string; errorMessage?: string }
  >;
}

export interface AuditResult {
  scores: AuditScores;
  report: string;
  lhr: LighthouseResult;
}

/** @internal */
export const CATEGORIES: AuditCategory[] = [
  'performance',
  'accessibility',
  'best-practices',
  'seo',
];

const aScore: rules.Rule = {
  expected: 'a score from 0 to 100',
  accepts: (value) => typeof value === 'number' && value >= 0 && value <= 100,
};

const THRESHOLD_RULES: rules.Rules<AuditScores> = {
  performance: aScore,
  accessibility: aScore,
  'best-practices': aScore,
  seo: aScore,
};

const someCategories = rules.aListOf(rules.oneOf(...CATEGORIES));

/** This is also the service's allow-list: nothing else ever reaches Lighthouse or Chrome. */
const AUDIT_RULES: rules.Rules<AuditOptions> = {
  output: rules.oneOf('html', 'json'),
  categories: {
    ...someCategories,
    accepts: (value) => someCategories.accepts(value) && (value as unknown[]).length > 0,
  },
  device: rules.oneOf('mobile', 'desktop'),
  thresholds: rules.anObject,
};

/** @internal */
export function checkAuditOptions(given: unknown, where: string): AuditOptions {
  const options = rules.checkOptions(given, AUDIT_RULES, where);
  const thresholds = rules.checkOptions(
    options.thresholds ?? {},
    THRESHOLD_RULES,
    'among the thresholds',
  );
  const unmeasured = CATEGORIES.find(
    (name) => thresholds[name] !== undefined && options.categories?.includes(name) === false,
  );
  if (unmeasured)
    throw new UsageError(
      `There is a threshold for ${unmeasured}, which is not among the categories.`,
    );
  return options;
}

/** @internal Reads `performance:90,seo:100`, also with `=`. */
export function parseThresholds(text: string): AuditScores {
  const entries = text.split(/[,;]/).map((pair) => {
    const [, name, score] = /^([a-z][a-z -]*)[:=]\s*(\d+(?:\.\d+)?)$/i.exec(pair.trim()) ?? [];
    if (!name)
      throw new UsageError(
        `"${pair.trim()}" is not a category and a score, such as performance:90.`,
      );
    const category = name.trim().toLowerCase();
    return [category.replace(/^best ?practices$/, 'best-practices'), Number(score)];
  });
  return rules.checkOptions(Object.fromEntries(entries), THRESHOLD_RULES, 'among the thresholds');
}

/** @internal */
export function checkAuditUrl(url: unknown, baseURL?: string): string {
  const parsed =
    typeof url === 'string' && URL.canParse(url, baseURL) ? new URL(url, baseURL) : undefined;
  if (parsed && /^https?:$/.test(parsed.protocol)) return parsed.href;
  throw new UsageError(
    `Only a whole http:// or https:// URL can be audited, and ${rules.show(url)} is none.`,
  );
}
