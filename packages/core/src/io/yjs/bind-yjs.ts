import * as Y from 'yjs';
import { messageOf } from '../../data/message-of';
import { markSynced } from '../../external/synced';
import { afterBatch } from '../../runtime/graph/after-batch';
import { batch } from '../../runtime/graph/flush';
import { storeError } from '../../runtime/graph/node';
import { inScope, report, resolve } from '../../runtime/graph/runtime';
import type { GraphNode } from '../../runtime/shared-format';
import { requireWritableNode } from '../../runtime/store/handle';
import type { Writable } from '../../runtime/store/types';
import { watchChanges, type ChangeWatch } from '../../writes/whole-changes';
import { Binding, type Fail } from './binding';
import { Trees } from './trees';

/** A `Y.Doc`, by its shape: before TypeScript 5.8, CommonJS declarations cannot import Yjs's. */
interface YjsDoc {
  readonly clientID: number;
  getMap(name: string): unknown;
}

/**
 * Ties a store to the part of a Yjs document that has this name, so that Yjs's providers carry it
 * between devices. Concurrent and offline edits merge, and the store's initial value never replaces
 * one that the document has. Returns the function that unbinds.
 *
 * @example
 * const doc = new Y.Doc();
 * const unbind = bindYjs(todos, doc, 'todos');
 * new WebsocketProvider('wss://example.com/yjs', 'team-42', doc);
 */
export function bindYjs<T>(store: Writable<T>, ydoc: YjsDoc, name: string): () => void {
  const doc = ydoc as Y.Doc;
  const own = requireWritableNode(store, 'bindYjs') as GraphNode;
  const trees = new Trees(doc, name, rootOf(own, doc, name));
  const { scope } = resolve(own);
  const unmark = markSynced(own);
  let watch: ChangeWatch;
  let isStopped = false;

  /** No job starts inside another, or inside a transaction that may yet fail. */
  const later = (job: () => void): void =>
    inScope(scope, () => batch(() => afterBatch(job)), undefined);

  const fail: Fail = (problem, cause) => {
    const error = storeError({ name: own.name ?? name }, `${problem}: ${messageOf(cause)}`);
    // The handler may write to the store, so it waits for the job that failed.
    later(() => report(Object.assign(error, { cause })));
  };

  const attempt = (job: () => void): void => {
    try {
      job();
    } catch (error) {
      fail('cannot use its Yjs document', error);
    }
  };

  /** The store's own changes go first, or the document's value would replace them. */
  const afterWrites = (job: () => void): void =>
    later(() => {
      watch.drain();
      attempt(job);
    });

  const binding = new Binding(store as Writable<unknown>, own, trees, fail);
  const onBegin = (transaction: Y.Transaction): void => {
    if (transaction.origin !== trees) trees.open.add(transaction);
  };
  const onEnd = (transaction: Y.Transaction): void => {
    if (transaction.origin === trees) return;
    trees.open.delete(transaction);
    trees.types.outdate(transaction);
    const changed: Map<unknown, unknown> = transaction.changedParentTypes;
    if (changed.has(trees.root)) afterWrites(() => binding.takeUpdate());
    else if (!transaction.local) afterWrites(() => binding.hearProvider());
  };

  const unbind = (): void => {
    if (isStopped) return;
    isStopped = true;
    unmark();
    afterWrites(() => {
      watch.stop();
      doc.off('beforeTransaction', onBegin);
      doc.off('afterTransaction', onEnd);
      doc.off('destroy', unbind);
      binding.stop();
    });
  };

  doc.on('beforeTransaction', onBegin);
  doc.on('afterTransaction', onEnd);
  doc.on('destroy', unbind);
  later(() => {
    watch = watchChanges(own, (changes) => attempt(() => binding.takeChanges(changes)));
    attempt(() => binding.start());
  });
  return unbind;
}

function rootOf(own: GraphNode, doc: Y.Doc, name: string): Y.Map<unknown> {
  if (!(doc instanceof Y.Doc)) {
    throw storeError(
      own,
      'needs a Y.Doc. If it was given one, the page has two copies of yjs: make them one.',
    );
  }
  if (typeof name !== 'string' || !name) {
    throw storeError(own, "needs a name in the document. Write bindYjs(store, doc, 'todos').");
  }
  try {
    return doc.getMap(name);
  } catch {
    throw storeError(own, `cannot use "${name}", which is not a Y.Map. Choose another name.`);
  }
}
