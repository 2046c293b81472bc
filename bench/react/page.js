// Runs in the browser.
import { createElement } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { bestTime } from '../support/measure.js';
import { contenders } from './contenders.js';

const SIZE = 10_000;

export const names = Object.keys(contenders);

/** Milliseconds to mount the list, and from one row's write to the end of React's commit. */
export function measure(name) {
  const rows = Array.from({ length: SIZE }, (_, id) => ({ id, text: 'new' }));
  const list = document.body.appendChild(document.createElement('ul'));
  let renders = 0;

  const start = performance.now();
  const { useRow, edit } = contenders[name](rows);
  function Row({ id }) {
    renders++;
    return createElement('li', null, useRow(id).text);
  }
  flushSync(() =>
    createRoot(list).render(rows.map(({ id }) => createElement(Row, { id, key: id }))),
  );
  const mount = performance.now() - start;

  let id = 0;
  let edits = 0;
  const nanoseconds = bestTime((count) => {
    renders = 0;
    for (let step = 0; step < count; step++) {
      flushSync(() => edit({ id: (id = (id + 7919) % SIZE), text: String(++edits) }));
    }
    if (renders !== count || list.children[id].textContent !== String(edits)) {
      throw new Error(`${name} did not render just the edited rows.`);
    }
  });
  return { mount, update: nanoseconds / 1e6 };
}
