import { shared } from '@crosstore/core';

/** What Next.js is rendering now. */
export interface CurrentRender {
  /** Whether Next.js keeps the result, to serve it to every visitor. */
  isForAll(): boolean;
  /** Under `dynamic = 'force-static'`, `cookies()` and `headers()` are empty for every visitor. */
  hidesVisitor(): boolean;
}

/** `register` supplies the answers, so that the package's main entry loads without Next.js. */
export function currentRender(): CurrentRender {
  return shared('crosstore/next/current-render', () => ({
    isForAll: () => false,
    hidesVisitor: () => false,
  }));
}
