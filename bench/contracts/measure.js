import assert from 'node:assert/strict';
import { collection, contract, provide } from '@crosstore/core';
import { connectContract, serveContract } from '@crosstore/core/remote';
import { bestTime } from '../support/measure.js';

const size = Number(process.argv[2]);
const key = (row) => row.id;
const id = size / 2;

/** Returns a function that gives the watched item's number of edits. */
function watch(rows) {
  let seen;
  rows.item(id).subscribe((row) => (seen = row?.edits));
  return () => seen;
}

/** Serves `rows` to a client that only says hello. Returns a function that counts its changes. */
function serveToOne(rows) {
  let changes = 0;
  const connect = ({ name, receive }) => {
    const hello = { type: 'hello', count: 1, floor: 0, pending: [] };
    receive({ crosstore: 'remote', format: 1, name, from: 'client', ...hello });
    return { send: ({ type }) => (changes += type === 'change'), close() {} };
  };
  serveContract(rows, { transport: { connect } });
  return () => changes;
}

/** Delivers at once, through JSON. Each side has its own name for the contract, to share a process. */
function localTransport() {
  const clients = [];
  const connect = (client) => {
    clients.push(client);
    const send = (message) => {
      const other = clients.find((one) => one !== client);
      other?.receive({ ...JSON.parse(JSON.stringify(message)), name: other.name });
    };
    return { send, close() {} };
  };
  return { connect };
}

// Each returns a function that says how many edits have arrived, where anybody is there to see them.
const workloads = {
  'the owner watches the item': (_rows, store) => watch(store),
  'a consumer watches the item': watch,
  'served, with no client'(rows) {
    serveContract(rows, { transport: localTransport() });
  },
  'served, and a client watches the item'(rows) {
    const [transport, copy] = [localTransport(), contract('copy@1', { fallback: [], key })];
    serveContract(rows, { transport });
    connectContract(copy, { transport });
    return watch(copy);
  },
  'served by 1,000 `serveContract`s'(rows) {
    const counts = Array.from({ length: 1000 }, () => serveToOne(rows));
    return () => Math.min(...counts.map((count) => count()));
  },
};

const times = {};
for (const [name, start] of Object.entries(workloads)) {
  const items = Array.from({ length: size }, (_, id) => ({ id, edits: 0 }));
  const [store, rows] = [collection(items, { key }), contract(name, { fallback: [], key })];
  provide(rows, { owner: 'owner', store });
  const arrived = start(rows, store);
  let edits = 0;
  globalThis.gc();
  const repeat = (count) => {
    for (let step = 0; step < count; step++) store.put({ id, edits: ++edits });
  };
  repeat(2000);
  times[name] = bestTime(repeat) / 1000;
  if (arrived) assert.equal(arrived(), edits);
}
console.log(JSON.stringify(times));
