// A slot holds what all copies of one feature must share. The feature declares it in its own folder,
// and raises the version in its name whenever the shape changes: copies that disagree then keep
// apart, and never misread each other. A slot that is a constant needs a pure annotation, so that an
// app which does not use it can drop it.

import { PROTOCOL, report, runtime } from './graph/runtime';
import type { GraphNode } from './protocol';

type SlotName = `${string}@${number}`;

/**
 * The one value that the page has under `name`. The first copy to ask creates it. Every way for
 * apps to find each other leads through here, so this is where another protocol is noticed.
 *
 * @example
 * const names = slot('names@1', () => new Set<string>());
 */
export function slot<T extends object>(name: SlotName, create: () => T): T {
  const slots = (runtime.slots ??= new Map());
  if (runtime.protocol !== PROTOCOL && !slots.has('mismatch')) {
    slots.set('mismatch', {});
    report(
      new Error(
        'Crosstore: the apps on this page cannot share stores. Upgrade Crosstore in all of them.',
      ),
    );
  }
  if (!slots.has(name)) slots.set(name, create());
  return slots.get(name) as T;
}

/**
 * A slot with a value for each node. Key it by a definition for what holds in every scope, and by
 * `resolve(node)` for what holds in the current one.
 *
 * @example
 * const labels = nodeSlot<string>('labels@1');
 */
export function nodeSlot<T>(name: SlotName): WeakMap<GraphNode, T> {
  return slot(name, () => new WeakMap<GraphNode, T>());
}
