// Which parts of a store a `persist` has let go of, for the next one to know.

import { within, type Path } from '../../data/path';
import { clearLocalWrites, prepareRecord, writtenAt } from '../../external/provenance';
import { resolve } from '../../runtime/graph/runtime';
import type { PathMapping } from '../../runtime/shared-format';

export function markReleased(mappings: PathMapping[]): void {
  for (const { holder, path } of mappings) {
    const node = resolve(holder);
    node.released = [...(node.released ?? []), path];
  }
}

/** Records the value as storage's. To a `sync` that joins later, this page's writes are still news. */
export function markHandedOver(mappings: PathMapping[]): void {
  for (const mapping of mappings) {
    const node = resolve(mapping.holder);
    const written = writtenAt(mapping);
    prepareRecord(mapping, 'storage', written)();
    node.handedOver = [
      ...(node.handedOver ?? []),
      ...written.map((rest) => [...mapping.path, ...rest]),
    ];
  }
}

/** What was saved under an earlier key is no write to lay over the next one. */
export function takeHandedOver(mappings: PathMapping[]): void {
  for (const { holder, path } of mappings) {
    const node = resolve(holder);
    if (!node.handedOver) continue;
    const touches = (marked: Path): boolean => within(path, marked).length > 0;
    clearLocalWrites(holder, node.handedOver.filter(touches));
    node.handedOver = node.handedOver.filter((marked) => !touches(marked));
  }
}

/** Removes the marks that touch the mappings, and returns whether there were any. */
export function takeReleased(mappings: PathMapping[]): boolean {
  let wasReleased = false;
  for (const { holder, path } of mappings) {
    const node = resolve(holder);
    if (!node.released) continue;
    const others = node.released.filter((marked) => !within(path, marked).length);
    wasReleased ||= others.length < node.released.length;
    node.released = others;
  }
  return wasReleased;
}
