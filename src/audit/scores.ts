import { CATEGORIES, type AuditScores, type LighthouseResult } from './options';

const COSTLIEST_SHOWN = 5;

/** It throws for a category that Lighthouse could not measure: that is no score of 0. */
export function scoresOf({ categories, audits }: LighthouseResult): AuditScores {
  const scores: AuditScores = {};
  for (const name of CATEGORIES) {
    const category = categories[name];
    if (!category) continue;
    if (category.score === null) {
      const cause = category.auditRefs.map(({ id }) => audits[id]?.errorMessage).find(Boolean);
      throw new Error(`Lighthouse could not measure ${name}. ${cause ?? ''}`.trim());
    }
    scores[name] = Math.round(category.score * 100);
  }
  return scores;
}

export function describeScores(scores: AuditScores): string {
  return Object.entries(scores)
    .map(([name, score]) => `${name} ${score}`)
    .join(', ');
}

/** Each score that is under its threshold, with the audits that cost it the most. */
export function describeShortfalls(lhr: LighthouseResult, thresholds: AuditScores = {}): string[] {
  const scores = scoresOf(lhr);
  return CATEGORIES.flatMap((name) => {
    const [score, least] = [scores[name], thresholds[name]];
    if (score === undefined || least === undefined || score >= least) return [];
    const verdict = `${name} scored ${score}, under its threshold of ${least}.`;
    return [`${verdict} These cost the most points:`, ...describeCostliest(lhr, name)].join('\n');
  });
}

function describeCostliest({ categories, audits }: LighthouseResult, name: string): string[] {
  const references = categories[name]?.auditRefs ?? [];
  const totalWeight = references.reduce((sum, { weight }) => sum + weight, 0);
  const costs = references.map(({ id, weight }) => {
    const missed = 1 - (audits[id]?.score ?? 1);
    return { id, cost: (100 * weight * missed) / totalWeight };
  });
  return costs
    .filter(({ cost }) => cost > 0)
    .sort((a, b) => b.cost - a.cost)
    .slice(0, COSTLIEST_SHOWN)
    .map(({ id, cost }) => {
      const { title, displayValue } = audits[id] ?? {};
      const finding = displayValue ? `${title}: ${displayValue}` : title;
      return `  -${Math.ceil(cost)}  ${finding} (${id})`;
    });
}
