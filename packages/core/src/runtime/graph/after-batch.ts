import type { Subscription } from '../protocol';
import { enqueue } from './mark';
import { createNode } from './node';
import { resolve } from './runtime';

/** Queues `job` like a subscriber, in the current scope. Call inside a batch. */
export function afterBatch(job: () => void): void {
  const node = resolve(createNode<unknown>(undefined));
  const subscription: Subscription = { run: job, seen: node, previous: node, next: node };
  node.previous = node.next = subscription;
  enqueue(node);
}
