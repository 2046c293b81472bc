import { onStoreError } from '@crosstore/core';
import { afterEach, beforeEach, expect, vi } from 'vitest';

/**
 * Collects the store errors, uncaught errors and console warnings of each test, which fails if it leaves one in the
 * list.
 */
export function watchProblems(): string[] {
  const problems: string[] = [];
  const add = (problem) => void problems.push(problem?.message ?? String(problem));
  const addUncaught = (event: ErrorEvent) => {
    event.preventDefault();
    add(event.error);
  };
  beforeEach(() => {
    const spies = [vi.spyOn(console, 'error'), vi.spyOn(console, 'warn')];
    for (const spy of spies) spy.mockImplementation(add);
    const stop = onStoreError(add);
    globalThis.window?.addEventListener('error', addUncaught);
    return () => {
      stop();
      globalThis.window?.removeEventListener('error', addUncaught);
      for (const spy of spies) spy.mockRestore();
    };
  });
  afterEach(() => expect(problems.splice(0), 'errors and warnings').toEqual([]));
  return problems;
}
