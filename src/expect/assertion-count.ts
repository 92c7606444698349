import type { Attempt } from '../engine/attempt';
import { currentScope } from '../engine/scope';
import { blame, callSite } from '../engine/source';

/** Jest counts in one place for the whole process, which tests that run side by side cannot share. */
const counts = new WeakMap<Attempt, number>();

export function countAssertion(): void {
  const attempt = currentScope()?.attempt;
  if (attempt) counts.set(attempt, (counts.get(attempt) ?? 0) + 1);
}

/** `expect.assertions(n)`, and without a number `expect.hasAssertions()`. */
export function requireAssertions(wanted?: number): void {
  const attempt = currentScope()?.attempt;
  const call = wanted === undefined ? 'expect.hasAssertions()' : `expect.assertions(${wanted})`;
  if (!attempt) throw new Error(`${call} works only inside a CSTesting test.`);
  const site = callSite();
  attempt.checksAfterBody.push(() => {
    const count = counts.get(attempt) ?? 0;
    if (wanted === undefined ? count > 0 : count === wanted) return;
    const made = count === 1 ? '1 assertion was' : `${count} assertions were`;
    attempt.fail(blame(new Error(`${call} was called, but ${made} made.`), site));
  });
}
