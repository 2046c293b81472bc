import { childOf, hasChild } from '../../data/containers';
import { hasMethod } from '../../data/kind';
import { isObject, same } from '../../data/plain';
import { createNode, storeError } from '../../runtime/graph/node';
import { read } from '../../runtime/graph/read';
import { untrack } from '../../runtime/graph/runtime';
import type { GraphNode } from '../../runtime/protocol';
import {
  findNode,
  isWritable,
  readableHandle,
  requireNode,
  writableHandle,
} from '../../runtime/store/handle';
import type { ValueOf, ViewOf } from '../../runtime/store/path-types';
import type { Readable, Writable } from '../../runtime/store/types';
import { locate, rootsOf } from '../../runtime/store/views';
import { writeAtomically, type GroupStep } from '../../writes/atomic-group';
import { withCause } from '../../writes/cause';
import { directSetters } from '../../writes/slots';
import {
  applyPathWrites,
  isEditable,
  writeThrough,
  type PathWrite,
} from '../../writes/write-paths';

type MemberOf<Stores> = Stores extends readonly unknown[] ? Stores[number] : Stores[keyof Stores];

type MemberWrite = readonly [store: Writable<unknown>, value: unknown];

/**
 * One store made of many, with the same keys. It is writable when all of them are: a write reaches
 * the stores whose value differs, all or none.
 *
 * @example
 * const range = combine({ start, end });
 * range.set({ start: 1, end: 5 });
 */
export function combine<const Stores extends { [Key in keyof Stores]: Readable<unknown> }>(
  stores: Stores,
): ViewOf<MemberOf<Stores>, { -readonly [Key in keyof Stores]: ValueOf<Stores[Key]> }>;
export function combine(stores: Record<string, Readable<unknown>>): Readable<unknown> {
  if (!isObject(stores) || hasMethod(stores, 'subscribe')) {
    throw new TypeError('Crosstore: combine() takes an object of stores. Write combine({ a, b }).');
  }
  const keys = Object.keys(stores);
  const parts = Object.values(stores);
  const parents = parts.map((part) => requireNode(part, 'combine'));
  const gather = (values: unknown[]): unknown =>
    Array.isArray(stores) ? values : Object.fromEntries(keys.map((key, at) => [key, values[at]]));
  const split = (value: unknown): unknown[] =>
    keys.map((key) => {
      if (hasChild(value, key)) return childOf(value, key);
      throw storeError(node, `was given no "${key}". Give every key, or use patch().`);
    });

  const node: GraphNode = createNode(undefined, () => gather(parts.map((part) => part.get())), {
    name: `{ ${keys.join(', ')} }`,
  });
  node.parents = parents;
  node.project = (valueOf) => gather(parents.map((parent) => valueOf(parent)));
  node.embed = (value) => split(value).map((part, at) => [parents[at]!, part]);
  node.mappings = () =>
    parents.map((holder, at) => ({
      holder,
      path: [],
      at: [Array.isArray(stores) ? at : keys[at]],
    }));
  if (!parts.every(isWritable)) return readableHandle(node);

  node.write = (current, value) =>
    untrack(() => {
      const previous = read(current);
      const all = split(value).map((part, at): MemberWrite => [parts[at]!, part]);
      const changed = all.filter(([store, part]) => !same(store.get(), part));
      // Any object within may be the one that was edited.
      const edited = (value === previous ? all : []).filter(
        (write) => !changed.includes(write) && isEditable(...targetOf(write)),
      );
      writeAtomically([...stepsOf(changed), ...edited.map(editStepOf)]);
      current.onWrite?.([], previous, value);
    });
  const handle = writableHandle(node);
  const reachesItems = (parent: GraphNode, at: number): boolean =>
    directSetters.get(parent) === parts[at]!.set || !rootsOf(parent).some((root) => root.keyOf);
  if (parents.every(reachesItems)) directSetters.set(node, handle.set);
  return handle;
}

function targetOf([store, value]: MemberWrite): readonly [GraphNode, unknown] {
  return [findNode(store)!, value];
}

function stepOf(part: MemberWrite): GroupStep {
  return { targets: [targetOf(part)], write: () => part[0].set(part[1]) };
}

/** A member that is given back its own object knows which of the stores behind it to tell. */
function editStepOf([store, to]: MemberWrite): GroupStep {
  const write = (): void => writeThrough(store, { keys: [], from: to, to });
  return { targets: [targetOf([store, to])], write: () => withCause({ inPlace: true }, write) };
}

/** Fields of one store make one write, so that its interceptors see no half-way state. */
function stepsOf(parts: MemberWrite[]): GroupStep[] {
  const groups = new Map<unknown, MemberWrite[]>();
  for (const part of parts) {
    const { set } = locate(part[0], []).store as Writable<unknown>;
    groups.set(set, [...(groups.get(set) ?? []), part]);
  }
  return [...groups.values()].map((group) => {
    if (group.length === 1) return stepOf(group[0]!);
    const store = locate(group[0]![0], []).store as Writable<unknown>;
    const writes = group.map(([part, value]): PathWrite => [locate(part, []).keys, value]);
    const write = (): void => {
      const from = store.get();
      writeThrough(store, { keys: [], from, to: applyPathWrites(findNode(store)!, from, writes) });
    };
    return { targets: group.map(targetOf), write };
  });
}
