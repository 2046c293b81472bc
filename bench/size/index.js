import { printTable } from '../support/table.js';
import { budgets } from './budgets.js';
import { measure, sizeOf } from './measure.js';

const peers = {
  'Zustand: `create`': "export { create } from 'zustand';",
  'Nano Stores: `atom`, `computed`, `batch`, `useStore`':
    "export { atom, computed, batch } from 'nanostores'; export { useStore } from '@nanostores/react';",
  'TanStack Store: `createStore`, `batch`, `useSelector`':
    "export { createStore, batch, useSelector } from '@tanstack/react-store';",
};

const bytes = (count) => count.toLocaleString('en-US');

const rows = [];
for (const budget of budgets) {
  rows.push([budget.name, bytes(await measure(budget)), bytes(budget.limit)]);
}
for (const [name, code] of Object.entries(peers)) rows.push([name, bytes(await sizeOf(code)), '-']);
printTable('Size: gzipped bytes', ['imports', 'bytes', 'budget'], rows);
