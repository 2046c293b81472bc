import { expect } from 'vitest';
import { transaction } from '../src/index';

/** Runs `fn` in a transaction that then fails. */
export function abort(fn: () => unknown): void {
  const reason = new Error('aborted');
  expect(() =>
    transaction(() => {
      fn();
      throw reason;
    }),
  ).toThrow(reason);
}
