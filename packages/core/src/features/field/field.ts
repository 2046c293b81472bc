import { getIn, type Path } from '../../data/path';
import { copyIfPlain, isObject, same } from '../../data/plain';
import { createNode, storeError } from '../../runtime/graph/node';
import { createPolledNode } from '../../runtime/graph/polled';
import { peek, read } from '../../runtime/graph/read';
import { resolve, runtime, untrack } from '../../runtime/graph/runtime';
import type { GraphNode } from '../../runtime/protocol';
import {
  findNode,
  isWritable,
  readableHandle,
  requireNode,
  writableHandle,
} from '../../runtime/store/handle';
import type { CheckedPath, ValueAt, ValueOf, ViewOf } from '../../runtime/store/path-types';
import type { Readable, Writable } from '../../runtime/store/types';
import { locate } from '../../runtime/store/views';
import { applyPathWrites, isEditable, keysOfWrite, writeThrough } from '../../writes/write-paths';
import { addField, fieldsAt, inheritEditsAt } from './live-paths';

/**
 * One path of a store's value, as a store: writable if `store` is. A write replaces the objects
 * along the path, and wakes only the paths that it touches. A missing parent reads as `undefined`.
 *
 * @example
 * const city = field(form, 'address', 'city');
 * city.set('Oslo');
 */
export function field<Store extends Readable<unknown>, const Keys extends unknown[]>(
  store: Store,
  ...path: CheckedPath<ValueOf<Store>, Keys>
): ViewOf<Store, ValueAt<ValueOf<Store>, Keys>>;
export function field(parent: Readable<unknown>, ...path: unknown[]): Readable<unknown> {
  requireNode(parent, 'field');
  const { store, keys } = locate(parent, path);
  for (const { handle } of fieldsAt(resolve(findNode(store)!), keys)?.values() ?? []) {
    if (setOf(findNode(handle)!.field!.store) === setOf(store)) return handle;
  }
  return createField(store, keys);
}

function setOf(store: Readable<unknown>): unknown {
  return (store as Partial<Writable<unknown>>).set;
}

function createField(store: Readable<unknown>, keys: Path): Readable<unknown> {
  const parent = findNode(store)!;
  const start = (live: GraphNode): (() => void) => addField(resolve(parent), keys, live, handle);
  const poll = (running: GraphNode): unknown => {
    const host = resolve(parent);
    inheritEditsAt(host, keys, running);
    return getIn(peek(host), keys);
  };

  const node: GraphNode = parent.compute
    ? createNode(undefined, () => getIn(read(resolve(parent)), keys), { name: parent.name })
    : createPolledNode(poll, start, { name: parent.name });
  node.start = start;
  node.parents = [parent];
  node.project = (valueOf) => getIn(valueOf(parent), keys);
  node.mappings = () => [{ holder: parent, path: keys, at: [] }];
  node.embed = (value, valueOf) => [
    [parent, applyPathWrites(parent, valueOf(parent), [[keys, value]])],
  ];
  if (isWritable(store)) {
    node.write = (current, value) => untrack(() => writeField(store, keys, current, value));
  }
  const handle = node.write ? writableHandle(node) : readableHandle(node);
  node.field = { store, keys, set: setOf(handle) };
  return handle;
}

function writeField(store: Writable<unknown>, keys: Path, node: GraphNode, value: unknown): void {
  const parent = findNode(store)!;
  const from = store.get();
  const stored = getIn(from, keys);
  // After an in-place edit, the field hands out a copy of what is stored.
  const held = isObject(value) && isObject(stored) ? read(node) : stored;
  const inPlace = same(value, stored) || same(value, held);
  const noteWrite = (): void => resolve(parent).onWrite?.(keys, held, value);
  if (inPlace && !isEditable(parent, value)) return noteWrite();
  if (from === undefined && parent.parents?.[0]!.keyOf) {
    throw storeError(parent, 'has no such item to edit. Check item(key).get(), or put() one.');
  }

  const to = applyPathWrites(parent, from, [[keys, inPlace ? copyIfPlain(value) : value]]);
  const below = keysOfWrite(runtime.cause?.path, held, value);
  writeThrough(store, { keys: [...keys, ...below], from, to }, inPlace);
  noteWrite();
}
