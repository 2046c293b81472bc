import * as Y from 'yjs';
import { lowerBound } from '../data/binary-search';
import { deepEqual } from '../data/deep-equal';
import { appendedKeys, keysIn } from '../data/key-order';
import { ABSENT, Editor, findIn, getIn, startsWith, type Path } from '../data/path';
import { originalOf } from '../data/original';
import { takeSnapshot } from '../data/snapshot';
import { initialValueOf } from '../runtime/store/views';
import type { Binding } from '../writes/binding';
import { keyedOrRefused } from '../writes/reconciled';
import { pathsOf, type Change, type ChangeRecord, type OrderChange } from '../writes/changes';
import type { Part } from '../writes/parts';
import { itemAccess } from '../writes/slots';
import { removedKeys, withDefaults } from './defaults';
import { merge } from './merge';
import { isEntries, keyNamed, KIND, nameOf, namesIn, ORDER } from './nodes';
import type { Entries, Node, MaybeNode } from './nodes';
import { SharedCollection } from './shared-collection';
import { toNode, type Conversion } from './to-node';
import { toValue } from './to-value';
import type { Trees } from './trees';

/** A change to a part, an item or a collection's order, with its path in a tree. */
type NodeChange = [path: Path, before: MaybeNode, after: MaybeNode];

/** Carries changes between a store and a document, a part or an item at a time. */
export class Transfer {
  /** By part, as of the last pull. */
  readonly collections = new Map<Part, SharedCollection | undefined>();
  /** By path, the node that was last pulled. Kept while it is behind the document. */
  private readonly lastPulled = new Map<string, MaybeNode>();
  /** The initial value of each part that is no collection. */
  private readonly defaults = new Map<Part, MaybeNode>();

  constructor(
    private readonly binding: Binding,
    private readonly trees: Trees,
    private readonly conversion: Conversion,
  ) {}

  /** Call before the first pull. */
  takeDefaults(): void {
    // A node in the shared cache counts as reported, if it cannot be shared.
    const conversion = { ...this.conversion, cache: new WeakMap() };
    for (const part of this.binding.parts) {
      if (part.node.keyOf) continue;
      this.defaults.set(part, toNode(takeSnapshot(initialValueOf(part.node)), part.at, conversion));
    }
  }

  /** Tells the document which keys of the initial value the store no longer has. */
  markRemovedKeys(): void {
    this.defaults.forEach((defaults, { at }) => {
      const value = getIn(this.binding.snapshot, at);
      for (const path of removedKeys(value, defaults, this.#locate(at).slice(1)))
        this.trees.markRemoved(path);
    });
  }

  /** Writes a change to the document. If that lacks its container, returns the whole values. */
  push(change: Change): [before: Node, after: Node] | undefined {
    const { records, orders, inPlace } = change;
    const { binding, trees, conversion } = this;
    const edits = records.flatMap(({ path, before, after }): NodeChange[] => {
      const previous = toNode(before, path, conversion);
      const node = toNode(after, path, conversion, { previous, inPlace });
      return deepEqual(previous, node) ? [] : [[this.#locate(path), previous, node]];
    });
    if (!edits.length && !orders.length) return;
    const paths = pathsOf(change);
    if (!trees.isEdited || !paths.every((path) => this.#hasContainerFor(this.#partAt(path)))) {
      const current = toNode(binding.snapshot, [], conversion)!;
      const [base, ours] = [new Editor(current), new Editor(current)];
      for (const [path, before, after] of edits.concat(
        orders.map((each) => this.#changeOfOrder(each)),
      )) {
        base.set(path.slice(1), before === undefined ? ABSENT : before);
        ours.set(path.slice(1), after === undefined ? ABSENT : after);
      }
      return [base.root, ours.root];
    }

    let isMerged = false;
    trees.transact((transaction) => {
      for (const edit of edits) if (!this.#write(edit)) isMerged = true;
      for (const order of orders) {
        const collection = this.collections.get(this.#partAt(order.at))!;
        const appended = appendedKeys(order.before, order.after);
        if (appended && collection.append(appended.map(nameOf), transaction)) continue;
        if (!this.#write(this.#changeOfOrder(order))) isMerged = true;
        collection.rescan();
      }
    });
    binding.pushed(paths);
    // The document's order settles the ties of a sorted collection, the same on every device.
    const mayTie = records.some((record) => this.#makesTie(record));
    if (isMerged || mayTie) binding.pull(paths, mayTie || orders.length > 0);
  }

  /** Gives the store what has changed in the document, or all of it. */
  pull(isWhole: boolean): void {
    const { binding, collections } = this;
    if (isWhole) collections.clear();
    if (!this.trees.hasValue) return;
    if (!binding.isBehind) this.lastPulled.clear();
    let isReordered = false;
    const paths = binding.parts.flatMap((part): Path[] => {
      const { node, at } = part;
      const snapshot = getIn(binding.snapshot, at) as Map<unknown, unknown>;
      // Writing a part, even with the value that it has, would build the arrays of the others.
      if (!node.keyOf) {
        return deepEqual(this.valueAt(at), toNode(snapshot, at, this.conversion)) ? [] : [at];
      }
      const changes = this.#collectionOf(part)?.takeChanges((name) => snapshot.has(keyNamed(name)));
      isReordered ||= !!changes?.isReordered;
      if (changes) return changes.names.map((name) => [...at, keyNamed(name)]);
      collections.set(part, SharedCollection.of(this.#contentOf(part)));
      return [at];
    });
    binding.pull(paths, isReordered);
  }

  /** A node, or for a whole collection a Map of them. */
  valueAt(path: Path): unknown {
    const { trees, conversion } = this;
    const part = this.#partAt(path);
    const inPart = path.slice(part.at.length);
    const collection = inPart.length && this.#collectionOf(part);
    const content = collection ? collection.map.get(nameOf(inPart[0])) : this.#contentOf(part);
    if (content === undefined && (collection || !trees.hasValue)) return ABSENT;
    let node = trees.types.read(content);
    // While other trees have edits to add, the part exists only in the merged value.
    if (content === undefined) node = findIn(trees.read(), this.#locate(part.at).slice(1)) as Node;
    if (collection || (node as unknown) === ABSENT) return node;
    if (!part.node.keyOf) {
      const isNew = (key: Path): boolean => trees.isNewKey(key);
      return withDefaults(node, this.defaults.get(part), isNew, this.#locate(part.at).slice(1));
    }
    // A device that binds a plain array here wrote a list, which has yet to be keyed.
    if (!isEntries(node) || node.get(KIND) !== 'collection') {
      const items = keyedOrRefused(part.node, toValue(node, undefined, undefined, conversion));
      node = toNode(items, part.at, conversion)!;
    }
    const entries = node as Entries;
    const items = new Map(namesIn(entries).map((name) => [keyNamed(name), entries.get(name)]));
    return findIn(items, inPart);
  }

  convert(theirs: unknown, path: Path, current: unknown, isRetry: boolean): unknown {
    const snapshot = findIn(this.binding.snapshot, path);
    const shown = toNode(snapshot, path, this.conversion);
    let node = theirs === ABSENT ? undefined : (theirs as Node);
    const id = JSON.stringify(this.#locate(path));
    const lastPulled = this.binding.isBehind && !isRetry ? this.lastPulled.get(id) : undefined;
    this.lastPulled.set(id, node);
    // What the store refused earlier must not block a later change.
    if (lastPulled !== undefined) node = merge(lastPulled, node, shown);
    const value = toValue(node, shown, snapshot, this.conversion);
    return value === originalOf(snapshot) ? current : value;
  }

  sortKeys({ at }: Part, keys: unknown[]): unknown[] {
    const items = this.valueAt(at) as Map<unknown, unknown> | typeof ABSENT;
    const unplaced = new Set(keys);
    const placed = items === ABSENT ? [] : [...items.keys()].filter((key) => unplaced.delete(key));
    return [...placed, ...unplaced];
  }

  /** Returns whether the document now has `after` as it is. */
  #write([path, before, after]: NodeChange): boolean {
    const { types } = this.trees;
    const parent = this.trees.contentAt(path.slice(0, -1)) as Y.Map<unknown>;
    const name = path.at(-1) as string;
    const node = merge(before, after, parent.has(name) ? types.read(parent.get(name)) : undefined);
    types.put(parent, name, node);
    return node === after;
  }

  /** Whether an edit has made an item of a sorted collection compare equal to another. */
  #makesTie({ path, before, after }: ChangeRecord): boolean {
    const part = this.#partAt(path);
    const compare = itemAccess.get(part.node)?.compare;
    if (!compare || before === ABSENT || after === ABSENT) return false;
    if (compare(before as never, after as never) === 0) return false;

    const items = getIn(this.binding.snapshot, part.at) as Map<unknown, never>;
    const { shared: keys, length } = this.binding.orderOf(part);
    const compareAt = (index: number): number => compare(items.get(keys[index])!, after as never);
    // The item itself is one of its equals.
    const second = lowerBound(length, (index) => compareAt(index) < 0) + 1;
    return second < length && !compareAt(second);
  }

  #hasContainerFor(part: Part): boolean {
    if (part.node.keyOf) return !!this.#collectionOf(part);
    const parent = this.trees.contentAt(this.#locate(part.at).slice(0, -1));
    return parent instanceof Y.Map && !parent.has(KIND);
  }

  #changeOfOrder({ at, before, after }: OrderChange): NodeChange {
    return [[...this.#locate(at), ORDER], keysIn(before).map(nameOf), keysIn(after).map(nameOf)];
  }

  /** Nothing, if something else has taken its place in the document since the last pull. */
  #collectionOf(part: Part): SharedCollection | undefined {
    const collection = this.collections.get(part);
    return collection?.isAt(this.#contentOf(part)) ? collection : undefined;
  }

  #contentOf({ at }: Part): unknown {
    return this.trees.contentAt(this.#locate(at));
  }

  #partAt(path: Path): Part {
    return this.binding.parts.find(({ at }) => startsWith(path, at))!;
  }

  /** The path in a tree of a part or an item. A part of an array is found by its index. */
  #locate(path: Path): Path {
    const { at } = this.#partAt(path);
    const steps = at.map((key) => (typeof key === 'number' ? key : nameOf(key)));
    return ['value', ...steps, ...path.slice(at.length).map(nameOf)];
  }
}
