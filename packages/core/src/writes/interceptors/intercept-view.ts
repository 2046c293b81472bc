// A view holds nothing itself, so its interceptor is added to the stores that do, and is shown each
// of their writes as it would look through the view.

import { deepEqual } from '../../data/deep-equal';
import type { Path } from '../../data/path';
import { same } from '../../data/plain';
import { batch } from '../../runtime/graph/flush';
import { read } from '../../runtime/graph/read';
import { resolve, untrack } from '../../runtime/graph/runtime';
import type { GraphNode } from '../../runtime/protocol';
import { findLens, isLens, rootsOf } from '../../runtime/store/views';
import { writeAtomically, type GroupStep } from '../atomic-group';
import { addGuard } from './guard-stage';
import type { Write } from '../slots';
import { keysOfWrite } from '../write-paths';
import { runInterceptor } from './run-interceptor';
import type { Interceptor } from './types';

type Values = Map<GraphNode, unknown>;

export function interceptView<T>(view: GraphNode<T>, interceptor: Interceptor<T>): () => void {
  /** What the interceptor is passing on now. It is not asked again as that is applied to each store. */
  let approved: [T] | undefined;
  const approve = (value: T, write: () => void): void =>
    batch(() => {
      const outer = approved;
      approved = [value];
      try {
        untrack(write);
      } finally {
        approved = outer;
      }
    });

  // A lens may build a new object each time, though nothing that it shows has changed.
  const isSame = findLens(view) ? deepEqual : same;

  const onRootWrite = (
    root: GraphNode,
    write: Write<unknown>,
    next: (value: unknown) => void,
  ): void => {
    const pending: Values = new Map(write.ahead).set(root, write.value);
    const [previous, value] = beforeAndAfter(view, pending) as [T, T];
    if (approved ? deepEqual(value, approved[0]) : isSame(value, previous) && !write.inPlace) {
      return next(write.value);
    }
    const passOn = (passed: T): void =>
      approve(passed, () => {
        const isLate = !same(currentValue(root), write.previous);
        if (same(passed, value) && !isLate) return next(write.value);
        // A delayed write to the view alone must not take back what was written beside it since.
        const changesViewOnly =
          isLate && deepEqual(rootValuesFor(view, previous, pending).get(root), write.previous);
        const values = rootValuesFor(view, passed, changesViewOnly ? new Map() : pending);
        const steps = [...values]
          .filter(([node, held]) => node !== root && !same(held, beforeAndAfter(node, pending)[1]))
          .map(([node, held]): GroupStep => ({
            targets: [[node, held]],
            write: () => node.write!(resolve(node), held),
          }));
        // Last, because the stages that follow know nothing of the other steps.
        steps.push({ targets: [[root, values.get(root)]], write: () => next(values.get(root)) });
        const { origin, action, ahead, hold } = write;
        writeAtomically(steps, { origin, action, ahead, hold });
      });
    runInterceptor(interceptor, { ...write, value, previous }, passOn, pathWithin(view, write));
  };

  const removers = rootsOf(view).map((root) =>
    addGuard(root, { run: (write, next) => onRootWrite(root, write, next) }),
  );
  if (view.parents!.length > 1 || (isLens(view) && removers.length > 1)) {
    // A write to a view of several stores is shown once, whole, before it is split.
    const run = (write: Write<T>, next: (value: T) => void): void =>
      runInterceptor(interceptor, write, (passed) => approve(passed, () => next(passed)));
    removers.push(addGuard(view, { run }));
  }
  return () => removers.forEach((remove) => remove());
}

function currentValue(node: GraphNode): unknown {
  return read(resolve(node));
}

/** A node's value now, and what it would be if some nodes had the `pending` values. */
function beforeAndAfter(node: GraphNode, pending: Values): [unknown, unknown] {
  const parents = new Map(node.parents?.map((parent) => [parent, beforeAndAfter(parent, pending)]));
  const project = (side: 0 | 1): unknown => node.project!((parent) => parents.get(parent)![side]);
  const before = node.parents ? project(0) : currentValue(node);
  if (pending.has(node)) return [before, pending.get(node)];
  return [
    before,
    [...parents.values()].every(([from, to]) => same(from, to)) ? before : project(1),
  ];
}

/** The values that a view's roots must have for it to hold `value`, starting from `pending`. */
function rootValuesFor(view: GraphNode, value: unknown, pending: Values): Values {
  const values: Values = new Map();
  const valueOf = (node: GraphNode): unknown =>
    beforeAndAfter(node, new Map([...pending, ...values]))[1];
  const put = (node: GraphNode, held: unknown): void => {
    if (!node.parents) values.set(node, held);
    else for (const [parent, outer] of node.embed!(held, valueOf)) put(parent, outer);
  };
  put(view, value);
  return values;
}

/** The written keys, counted from a field of the store that is written. */
function pathWithin({ field, parents }: GraphNode, write: Write<unknown>): Path {
  const keys = keysOfWrite(write.path, write.previous, write.value);
  const isWithin =
    field && !parents![0]!.parents && field.keys.every((key, at) => key === keys[at]);
  return isWithin ? keys.slice(field.keys.length) : [];
}
