import * as Y from 'yjs';
import { createStore } from '../src/index';
import { bindYjs } from '../src/yjs/index';

/** A store that is bound to a document of its own, under the name `state`. */
export function bound(store: any, doc = new Y.Doc()) {
  return { store, doc, unbind: bindYjs(store, doc, 'state') };
}

export function device(initial: any) {
  return bound(createStore(structuredClone(initial)));
}

/** Gives `to` what it lacks, as a provider would. */
export function send(from: { doc: Y.Doc }, to: { doc: Y.Doc }) {
  Y.applyUpdate(to.doc, Y.encodeStateAsUpdate(from.doc, Y.encodeStateVector(to.doc)), 'provider');
}

/** Lets the devices talk until none has news. */
export function meet(...devices: { doc: Y.Doc }[]) {
  for (let round = 0; round < 10; round++) {
    let hadNews = false;
    const note = () => (hadNews = true);
    for (const { doc } of devices) doc.on('update', note);
    for (const from of devices) for (const to of devices) if (from !== to) send(from, to);
    for (const { doc } of devices) doc.off('update', note);
    if (!hadNews) return;
  }
  throw new Error('The devices never fell silent.');
}

/** The updates that a document emits from now on. */
export function updatesOf(doc: Y.Doc) {
  const updates: Uint8Array[] = [];
  doc.on('update', (update) => updates.push(update));
  return updates;
}
