import * as Y from 'yjs';
import { storeError } from '../runtime/graph/node';
import { report } from '../runtime/graph/runtime';
import type { GraphNode } from '../runtime/protocol';
import { untilAborted, type SignalOptions } from '../runtime/signal';
import { requireWritableNode } from '../runtime/store/handle';
import type { Writable } from '../runtime/store/types';
import { refuseLens } from '../runtime/store/views';
import { connect } from './connect';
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
export function bindYjs<T>(
  store: Writable<T>,
  doc: YjsDoc,
  name: string,
  options?: SignalOptions,
): () => void {
  const definition = requireWritableNode(store, 'bindYjs') as GraphNode;
  refuseLens(definition, 'bindYjs');
  if (!(doc instanceof Y.Doc)) {
    throw storeError(
      definition,
      'needs a Y.Doc. If it was given one, the page has two copies of yjs: make them one.',
    );
  }
  if (typeof name !== 'string' || !name) {
    throw storeError(
      definition,
      "needs a name in the document. Write bindYjs(store, doc, 'todos').",
    );
  }
  return untilAborted(options?.signal, () => {
    // What only a remote client has used has no class yet, and `getMap` would make it a Y.Map.
    const used = doc.share.get(name);
    const isUntyped = used?.constructor === Y.AbstractType;
    const isList = !!used?._start && !used._map.size;
    if (isUntyped ? !isList : !used || used instanceof Y.Map) {
      return connect(store as Writable<unknown>, definition, new Trees(doc, name));
    }
    const error = storeError(
      definition,
      `cannot use "${name}", which is not a Y.Map. Choose another name.`,
    );
    if (!isUntyped) throw error;
    report(error);
    return () => {};
  });
}
