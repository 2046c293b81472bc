import * as Y from 'yjs';
import { MAX_DEPTH } from '../data/path';
import { isObject, same } from '../data/plain';
import { shallowEqual } from '../data/shallow-equal';
import { matchItems } from './match';
import { areAlike, isEncoded, isEntries, isItems, isLocalOnly } from './nodes';
import type { Entries, Items, Node, MaybeNode } from './nodes';

/** Yjs spreads what it inserts into a new array as arguments, of which there can be only so many. */
const INSERT_LIMIT = 10_000;

/** Reads Yjs's shared types as nodes, and edits them to match nodes. Both skip what is unchanged. */
export class SharedTypes {
  private readonly nodes = new WeakMap<object, Node>();
  private readonly stale = new WeakSet<object>();

  /** Call before reading what transactions have changed. */
  invalidate(transactions: Y.Transaction[]): void {
    for (const start of transactions.flatMap(({ changed }) => [...changed.keys()])) {
      for (let type: typeof start | null = start; type; type = type.parent) this.stale.add(type);
    }
  }

  read(content: unknown, depth: number = 0): Node {
    if (!isObject(content)) return (content ?? null) as Node;
    if (isEncoded(content)) return content;
    const known = this.nodes.get(content);
    if (!this.stale.delete(content) && known) return known;
    const readChild = (child: unknown): Node => this.read(child, depth + 1);
    let fresh: Node = { $outside: 'document' };
    if (depth <= MAX_DEPTH && content instanceof Y.Array) fresh = content.toArray().map(readChild);
    if (depth <= MAX_DEPTH && content instanceof Y.Map) {
      fresh = new Map(Array.from(content.entries(), ([name, child]) => [name, readChild(child)]));
    }
    const node = shallowEqual(known, fresh) ? known! : fresh;
    this.nodes.set(content, node);
    return node;
  }

  /** Makes `map` hold `node` under `name`, with as few edits as it can. Call in a transaction. */
  put(map: Y.Map<unknown>, name: string, node: MaybeNode): void {
    if (isLocalOnly(node)) return;
    if (node === undefined) map.delete(name);
    else if (!map.has(name) || !this.#edit(map.get(name), node)) map.set(name, this.#build(node));
  }

  /** False if `content` cannot become `node`, and has to be replaced. */
  #edit(content: unknown, node: Node): boolean {
    const before = this.read(content);
    if (same(before, node)) return true;
    if (!areAlike(before, node)) return isEncoded(node) && shallowEqual(before, node);
    if (isEntries(node)) this.#editMap(content as Y.Map<unknown>, before as Entries, node);
    else this.#editArray(content as Y.Array<unknown>, before as Items, node as Items);
    this.nodes.set(content as object, node);
    return true;
  }

  #editMap(map: Y.Map<unknown>, before: Entries, after: Entries): void {
    for (const name of before.keys()) if (!after.has(name)) map.delete(name);
    for (const [name, child] of after)
      if (!same(before.get(name), child)) this.put(map, name, child);
  }

  #editArray(array: Y.Array<unknown>, before: Items, after: Items): void {
    const contents = array.toArray();
    // The array holds `after` up to `done`, and then `before` from `next` on.
    let done = 0;
    let next = 0;
    const replaceUpTo = (origin: number, index: number): void => {
      if (origin > next) array.delete(done, origin - next);
      this.#insert(array, done, after.slice(done, index));
      done = index + 1;
      next = origin + 1;
    };
    matchItems(before, after, true).forEach((origin, index) => {
      if (origin !== undefined && this.#edit(contents[origin], after[index]!))
        replaceUpTo(origin, index);
    });
    replaceUpTo(before.length, after.length);
  }

  #insert(array: Y.Array<unknown>, index: number, items: Items): void {
    for (let offset = 0; offset < items.length; offset += INSERT_LIMIT) {
      const run = items.slice(offset, offset + INSERT_LIMIT);
      array.insert(
        index + offset,
        run.map((item) => this.#build(item)),
      );
    }
  }

  #build(node: Node): unknown {
    if (isEntries(node)) {
      const map = new Y.Map<unknown>();
      for (const [name, child] of node) if (!isLocalOnly(child)) map.set(name, this.#build(child));
      this.nodes.set(map, node);
      return map;
    }
    if (!isItems(node)) return node;
    const array = new Y.Array<unknown>();
    this.#insert(array, 0, node);
    this.nodes.set(array, node);
    return array;
  }
}
