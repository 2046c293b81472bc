// A name's map holds one tree for each value that some device started from: usually one. The first
// in `list` is the main one. Another adds only what was edited in it since its `base`, and is never
// removed, as a device that is offline may still be editing it.

import * as Y from 'yjs';
import { deepEqual } from '../data/deep-equal';
import { ABSENT, findIn, type Path } from '../data/path';
import { decode } from '../codec/codec';
import { merge } from './merge';
import { toText, type Node } from './nodes';
import { FORMAT, seedOf } from './seed';
import { SharedTypes } from './shared-types';

type Tree = Y.Map<unknown>;

const FOREIGN = 'the name holds data that bindYjs did not write. Choose another name.';
// Each is followed by a client's id, and holds a time.
const SINCE = 'since:';
const SAVED = 'saved:';
const EDITED = 'edited:';
/** Followed by the path of a key that a device removed, so that it gets no default. */
const REMOVED = 'removed:';
/** `Number.MAX_VALUE`. A literal, since bundlers keep a property read that nothing uses. */
const NEVER = 1.7976931348623157e308;
/** In milliseconds: enough to put one start before another. */
const INSTANT = 0.001;
/** The least gap between two times of this page. It leaves room for `INSTANT`. */
const MIN_GAP = 0.01;
/** Keeps the times that this page gives out within one millisecond in order. */
let lastTime = 0;

/** The value that a document holds under one name. */
export class Trees {
  readonly types = new SharedTypes();
  readonly root: Y.Map<unknown>;
  /** The last state of each other tree that was found to add nothing. */
  private readonly knownUnedited = new WeakMap<Tree, [base: unknown, value: Node]>();
  /** The main tree's starting value, as last decoded. */
  private base: { text: string; node: unknown } | undefined;

  constructor(
    readonly doc: Y.Doc,
    readonly name: string,
  ) {
    this.root = doc.getMap(name);
  }

  get isEmpty(): boolean {
    return !this.root.size;
  }

  /** When updates come out of order, a key may lose its old value before it gets the new one. */
  get hasValue(): boolean {
    return !!this.#list()[0]?.has('value');
  }

  get isEdited(): boolean {
    return earliest(EDITED, this.#list()) !== NEVER;
  }

  /** Nobody has edited or saved the value, so a saved one may still take its place. */
  get isPristine(): boolean {
    return !this.isEdited && earliest(SAVED, this.#list()) === NEVER;
  }

  /** Whether this client edited without knowing of any edit, though others had made some before. */
  get hasEditedBeforeSync(): boolean {
    const trees = this.#list();
    const key = EDITED + this.doc.clientID;
    return trees.some((tree) => (tree.get(key) as number) > earliest(EDITED, trees));
  }

  /** Whether this client began a tree that is not the main one, and still has edits of its own. */
  get hasEditsToMove(): boolean {
    const [, ...others] = this.#list();
    return others.some((tree) => tree.has(SINCE + this.doc.clientID) && this.#editsOf(tree));
  }

  /** Not for an empty document. */
  read(): Node {
    const [main, ...others] = this.#list();
    return others.reduce((value, tree) => {
      const edits = this.#editsOf(tree);
      return edits ? merge(...edits, value) : value;
    }, this.#valueOf(main!));
  }

  /** What Yjs holds at a path that begins in a tree. Nothing, while other trees have edits to add. */
  contentAt(path: Path): unknown {
    const [main, ...others] = this.#list();
    if (others.some((tree) => this.#editsOf(tree))) return undefined;
    return path.reduce((parent, step) => {
      const holds = parent instanceof (typeof step === 'number' ? Y.Array : Y.Map);
      return holds ? (parent as Y.Map<unknown>).get(step as string) : undefined;
    }, main);
  }

  /** `value` stems from `read`, and so has the edits of the other trees in it. */
  write(value: Node): void {
    const [main, ...others] = this.#list();
    this.transact(() => {
      this.markEdited();
      for (const tree of others)
        if (this.#editsOf(tree)) tree.set('base', toText(this.#valueOf(tree)));
      this.types.put(main!, 'value', value);
    });
  }

  markEdited(): void {
    if (this.isEdited) return;
    const trees = this.#list();
    // A slow clock must not date the edit before the saved value that it edits.
    const saved = earliest(SAVED, trees);
    trees[0]!.set(EDITED + this.doc.clientID, Math.max(now(), saved === NEVER ? 0 : saved));
  }

  /** Whether the key at a path, which the value lacks, was never in it. */
  isNewKey(path: Path): boolean {
    const trees = this.#list();
    const base = trees[0]!.get('base');
    if (typeof base !== 'string' || trees.some((tree) => tree.has(REMOVED + toText(path))))
      return false;
    if (this.base?.text !== base) this.base = { text: base, node: decode(base) };
    return findIn(this.base.node, path) === ABSENT;
  }

  markRemoved(path: Path): void {
    const [main] = this.#list();
    const key = REMOVED + toText(path);
    if (main && !main.has(key)) this.transact(() => main.set(key, true));
  }

  /** Adds a tree for a starting value. With `goesFirst`, it is older than those that are there now. */
  addTree(value: Node, isSaved: boolean, goesFirst: boolean = false): void {
    const since = goesFirst ? earliest(SINCE, this.#list()) - INSTANT : now();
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
      if (isSaved) (tree as Tree).set(SAVED + this.doc.clientID, since);
    });
  }

  transact(job: (transaction: Y.Transaction) => void, origin: unknown = this): void {
    this.refuseList();
    this.doc.transact(job, origin);
    this.types.invalidate(this.doc._transactionCleanups);
  }

  /** Yjs sends no class with a name, so another client's Y.Array or Y.Text lands inside our Y.Map. */
  refuseList(): void {
    if (this.root._start) throw new Error(FOREIGN);
  }

  /** Oldest first, but ahead of all the first value that came from storage before any edit. */
  #list(): Tree[] {
    const trees = [...this.root.keys()]
      .sort()
      .map((key) => checkFormat(this.root.get(key)))
      .sort((a, b) => earliest(SINCE, [a]) - earliest(SINCE, [b]));
    const saved = earliest(SAVED, trees);
    if (saved === NEVER || saved > earliest(EDITED, trees)) return trees;
    const main = trees.find((tree) => earliest(SAVED, [tree]) === saved)!;
    return [main, ...trees.filter((tree) => tree !== main)];
  }

  #valueOf(tree: Tree): Node {
    return this.types.read(tree.get('value'));
  }

  #editsOf(tree: Tree): [base: Node, value: Node] | undefined {
    const text = tree.get('base');
    if (typeof text !== 'string' || !tree.has('value')) return undefined;
    const value = this.#valueOf(tree);
    const known = this.knownUnedited.get(tree);
    if (known && known[0] === text && known[1] === value) return undefined;
    const base = decode(text) as Node;
    if (!deepEqual(base, value)) return [base, value];
    this.knownUnedited.set(tree, [text, value]);
    return undefined;
  }
}

function now(): number {
  return (lastTime = Math.max(Date.now(), lastTime + MIN_GAP));
}

function earliest(prefix: string, trees: Tree[]): number {
  let first = NEVER;
  for (const tree of trees) {
    for (const [key, time] of tree) {
      if (key.startsWith(prefix) && typeof time === 'number' && time < first) first = time;
    }
  }
  return first;
}

function checkFormat(tree: unknown): Tree {
  const format = tree instanceof Y.Map ? tree.get('format') : undefined;
  if (format === FORMAT) return tree as Tree;
  throw new Error(
    typeof format === 'number'
      ? `it has layout ${format}, and this release knows layout ${FORMAT}. Update Crosstore.`
      : FOREIGN,
  );
}
