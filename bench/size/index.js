import { printTable } from '../support/table.js';
import budgets from './budgets.json' with { type: 'json' };
import { sizeOf, sizeWith } from './measure.js';

const peers = {
  'Zustand: `create`': "export { create } from 'zustand';",
  'Nano Stores: `atom`, `computed`, `batch`, `useStore`':
    "export { atom, computed, batch } from 'nanostores'; export { useStore } from '@nanostores/react';",
  'TanStack Store: `createStore`, `batch`, `useSelector`':
    "export { createStore, batch, useSelector } from '@tanstack/react-store';",
};

const largeApp = `
  export { batch, collection, combine, computed, createStore, shared, undoable } from '@crosstore/core';
  export { persist } from '@crosstore/core/persist';
  export { broadcastTransport, sync } from '@crosstore/core/sync';`;

const bytes = (count) => count.toLocaleString('en-US');
const base = await sizeWith();

const sets = [['`createStore`, `computed`, `batch`', bytes(base)]];
for (const framework of ['react', 'vue', 'solid', 'svelte']) {
  const specifier = `@crosstore/${framework}`;
  sets.push([
    `with \`useStore\` of \`${specifier}\``,
    bytes(await sizeWith(specifier, 'useStore')),
  ]);
}
sets.push([
  'with `collection`, `combine`, `shared`, `undoable`, `persist`, `sync`, `broadcastTransport`',
  bytes(await sizeOf(largeApp)),
]);
for (const [name, code] of Object.entries(peers)) sets.push([name, bytes(await sizeOf(code))]);
printTable('Size: gzipped bytes', ['imports', 'bytes'], sets);

console.log('\nWhat each export adds to the first row\n');
for (const [specifier, exports] of Object.entries(budgets.added)) {
  const added = [];
  for (const name of Object.keys(exports)) {
    added.push(`\`${name}\` ${bytes((await sizeWith(specifier, name)) - base)}`);
  }
  console.log(`- **${specifier}:** ${added.join(', ')}`);
}
