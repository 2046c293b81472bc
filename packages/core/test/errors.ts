import { beforeEach, expect } from 'vitest';
import { onStoreError } from '../src/index';

/**
 * Call at the top of a test file. Returns a function that takes the messages of the errors reported
 * since it was last called. A test that leaves one untaken fails.
 */
export function watchErrors(): () => string[] {
  const messages: string[] = [];
  beforeEach(() => {
    const remove = onStoreError((error) =>
      messages.push(error instanceof Error ? error.message : String(error)),
    );
    return () => {
      remove();
      expect(messages.splice(0), 'errors that were reported').toEqual([]);
    };
  });
  return () => messages.splice(0);
}
