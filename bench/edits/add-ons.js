// Each gets a function that makes a collection, and returns the one to write and the one to check.
import { combine, createStore, undoable, validate } from '@crosstore/core';
import { persist } from '@crosstore/core/persist';
import { sync } from '@crosstore/core/sync';
import { bindYjs } from '@crosstore/core/yjs';
import * as Y from 'yjs';

const alone = (add) => (create) => {
  const rows = create();
  add(rows);
  return { writer: rows, reader: rows };
};

const rowSchema = {
  '~standard': {
    validate: (row) => (row.edits >= 0 ? { value: row } : { issues: [{ message: 'negative' }] }),
  },
};

export const addOns = {
  none: alone(() => {}),
  undoable: alone(undoable),
  'undoable over combine': alone((rows) => undoable(combine({ rows, title: createStore('') }))),
  'validate with each': alone((rows) => validate(rows, rowSchema, { each: true })),
  'persist, debounced': alone((rows) => {
    const storage = { getItem: () => null, setItem() {}, removeItem() {} };
    persist(rows, { key: 'rows', storage, debounce: 60_000 });
  }),
  'sync, writer and peer': (create) => syncPair(create(), create()),
  'bindYjs, both documents'(create) {
    const [writer, reader] = [create(), create()];
    const docs = [new Y.Doc(), new Y.Doc()];
    docs.forEach((doc, index) =>
      doc.on('update', (update, origin) => {
        if (origin !== 'network') Y.applyUpdate(docs[1 - index], update, 'network');
      }),
    );
    bindYjs(writer, docs[0], 'rows');
    bindYjs(reader, docs[1], 'rows');
    return { writer, reader };
  },
};

/** Joins two stores by a transport that delivers at once, through JSON. */
export function syncPair(writer, reader) {
  const clients = [];
  const transport = {
    connect(client) {
      clients.push(client);
      const send = (message) => {
        const text = JSON.stringify(message);
        for (const other of clients) if (other !== client) other.receive(JSON.parse(text));
      };
      return { send, close() {} };
    },
  };
  for (const store of [writer, reader]) sync(store, { name: 'rows', transport });
  return { writer, reader };
}
