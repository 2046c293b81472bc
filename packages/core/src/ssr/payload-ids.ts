// An id tells a payload that comes again, as with a cached page, from a new one with equal contents.

import { onRollback } from '../runtime/graph/journal';
import { resolve } from '../runtime/graph/runtime';
import type { GraphNode } from '../runtime/protocol';
import { hash } from '../codec/fingerprint';

let count = 0;

/** Next.js refuses `Math.random`, `crypto` and `Date` while it prerenders, and allows `performance`. */
export function createPayloadId(): string {
  return hash(`${performance.timeOrigin} ${performance.now()} ${count++}`);
}

/** Records that a store has a payload's value in the current scope. False if that was on record. */
export function recordPayloadId(own: GraphNode, id: string): boolean {
  const ids = (resolve(own).payloadIds ??= new Set());
  if (ids.has(id)) return false;
  ids.add(id);
  onRollback(() => ids.delete(id));
  return true;
}
