import { format } from 'node:util';
import { afterEach, expect, test, vi } from 'vitest';
import { codeBlocks } from './code-blocks';

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

test.each(codeBlocks('modelling'))(
  '$heading prints what its comments say',
  async ({ code, specifier }) => {
    vi.useFakeTimers();
    const log = vi.spyOn(console, 'log').mockImplementation(() => {});
    await import(specifier);
    vi.runAllTimers();
    expect(log.mock.calls.map((values) => format(...values))).toEqual(
      code.match(/(?<=; \/\/ ).*/g),
    );
  },
);
