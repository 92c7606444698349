import { expect as ours } from 'cstesting';
import { expect, it } from 'vitest';

it("is Jest's expect, with its negation, promises, asymmetric matchers and extensions", async () => {
  ours({ a: [1, 'x'] }).toEqual({ a: [ours.any(Number), ours.stringContaining('x')] });
  expect(() => ours({ a: 1 }).toEqual({ a: 2 })).toThrow(/- +"a": 2/);
  expect(() => ours(1).not.toBe(1)).toThrow('not');
  await ours(Promise.reject(new Error('no'))).rejects.toThrow('no');
  await expect(ours(Promise.resolve(1)).resolves.not.toBe(1)).rejects.toThrow();

  ours.extend({ toBeEven: (n) => ({ pass: n % 2 === 0, message: () => `${n} is odd` }) });
  ours(2).toBeEven();
  expect(() => ours(3).toBeEven()).toThrow('3 is odd');
});
