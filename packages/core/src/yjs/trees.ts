// A name's map holds one tree for each value that some device started from: usually one. The oldest
// is the document. Another adds only what was edited in it since its `base`, and is never removed,
// as a device that is offline may still be editing it.

import * as Y from 'yjs';
import { decode } from '../codec/codec';
import { deepEqual } from '../data/deep-equal';
import { merge } from './merge';
import { toText, type Node } from './nodes';
import { FORMAT, seedOf } from './seed';
import { SharedTypes } from './shared-types';

type Tree = Y.Map<unknown>;

const SINCE = 'since:';
/** In milliseconds: enough to put one start before another. */
const INSTANT = 0.001;
/** Keeps the starts that this page makes within one millisecond in order. */
let lastStart = 0;

/** The value that a document holds under one name. */
export class Trees {
  readonly types = new SharedTypes();
  /** Others' transactions that have begun, and whose observers may not have run yet. */
  readonly open = new Set<Y.Transaction>();
  /** The last state of each younger tree that was found to add nothing. */
  private readonly settled = new WeakMap<Tree, [base: unknown, value: Node]>();

  constructor(
    private readonly doc: Y.Doc,
    private readonly name: string,
    readonly root: Y.Map<unknown>,
  ) {}

  get isEmpty(): boolean {
    return !this.root.size;
  }

  /** When updates come out of order, a key may lose its old value before it gets the new one. */
  get hasValue(): boolean {
    return !!this.list()[0]?.has('value');
  }

  /** Whether this client began a tree that turned out younger, and still has edits of its own. */
  get hasEditsToMove(): boolean {
    const [, ...younger] = this.list();
    return younger.some((tree) => tree.has(SINCE + this.doc.clientID) && this.editsOf(tree));
  }

  /** Not for an empty document. */
  read(): Node {
    const [oldest, ...younger] = this.list();
    return younger.reduce((value, tree) => {
      const edits = this.editsOf(tree);
      return edits ? merge(...edits, value) : value;
    }, this.valueOf(oldest!));
  }

  /** `value` stems from `read`, and so has the edits of the younger trees in it. */
  write(value: Node): void {
    const [oldest, ...younger] = this.list();
    this.transact(() => {
      for (const tree of younger)
        if (this.editsOf(tree)) tree.set('base', toText(this.valueOf(tree)));
      this.types.put(oldest!, 'value', value);
    });
  }

  /** Adds a tree for a starting value, as the oldest of those that are there now. */
  begin(value: Node): void {
    const [oldest] = this.list();
    const since = oldest
      ? sinceOf(oldest) - INSTANT
      : (lastStart = Math.max(Date.now(), lastStart + INSTANT));
    this.transact((transaction) => {
      const { local } = transaction;
      let tree: unknown;
      // A seed that was deleted from the document does not come back.
      for (let attempt = 0; !tree; attempt++) {
        const { key, update } = seedOf(this.name, value, attempt);
        Y.applyUpdate(this.doc, update);
        tree = this.root.get(key);
      }
      // Applying marks the transaction as remote, and our own writes in it as somebody else's.
      transaction.local = local;
      (tree as Tree).set(SINCE + this.doc.clientID, since);
    });
  }

  /** The transaction's origin is this object. */
  transact(job: (transaction: Y.Transaction) => void): void {
    this.doc.transact(job, this);
  }

  /** Oldest first. */
  private list(): Tree[] {
    for (const transaction of this.open) this.types.outdate(transaction);
    return [...this.root.keys()]
      .sort()
      .map((key) => checked(this.root.get(key)))
      .sort((a, b) => sinceOf(a) - sinceOf(b));
  }

  private valueOf(tree: Tree): Node {
    return this.types.read(tree.get('value'));
  }

  private editsOf(tree: Tree): [base: Node, value: Node] | undefined {
    const text = tree.get('base');
    if (typeof text !== 'string' || !tree.has('value')) return undefined;
    const value = this.valueOf(tree);
    const settled = this.settled.get(tree);
    if (settled && settled[0] === text && settled[1] === value) return undefined;
    const base = decode(text) as Node;
    if (!deepEqual(base, value)) return [base, value];
    this.settled.set(tree, [text, value]);
    return undefined;
  }
}

function sinceOf(tree: Tree): number {
  let earliest = Number.MAX_VALUE;
  for (const [key, time] of tree) {
    if (key.startsWith(SINCE) && typeof time === 'number' && time < earliest) earliest = time;
  }
  return earliest;
}

function checked(tree: unknown): Tree {
  const format = tree instanceof Y.Map ? tree.get('format') : undefined;
  if (format === FORMAT) return tree as Tree;
  throw new Error(
    typeof format === 'number'
      ? `it has layout ${format}, and this release knows layout ${FORMAT}. Update Crosstore.`
      : 'the name holds data that bindYjs did not write. Choose another name.',
  );
}
