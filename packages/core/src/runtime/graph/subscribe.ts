import { Flag, type GraphNode, type Subscription } from '../protocol';
import { endBatch } from './flush';
import { updateLiveness } from './liveness';
import { read } from './read';
import { runtime } from './runtime';

export function subscribe<T>(
  node: GraphNode<T>,
  run: (value: T) => void,
  invalidate?: () => void,
): () => void {
  const { previous } = node;
  const subscription = { run, seen: undefined, previous, next: node } as Subscription;
  node.previous = previous.next = subscription;
  if (invalidate) {
    subscription.invalidate = invalidate;
    node.flags |= Flag.Invalidates;
  }
  // A bound function is half the size of a closure and its context.
  const stop = unsubscribe.bind(subscription);

  // The first call is like any later one: untracked, and with its own writes queued.
  const { observer } = runtime;
  runtime.observer = undefined;
  runtime.depth++;
  try {
    updateLiveness(node);
    run((subscription.seen = read(node)));
  } catch (error) {
    stop();
    throw error;
  } finally {
    runtime.observer = observer;
    endBatch();
  }
  return stop;
}

function unsubscribe(this: Subscription): void {
  // `next` stays, so that a delivery that stands on this entry can go on.
  const { previous, next } = this;
  if (previous.next !== this) return;
  this.run = this.seen = undefined;
  previous.next = next;
  next.previous = previous;
  // A ring of one is the node alone.
  if (previous === next) {
    runtime.depth++;
    updateLiveness(next as GraphNode);
    endBatch();
  }
}
