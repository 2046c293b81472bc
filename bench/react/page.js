// Runs in the browser.
import { createElement } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { measureList } from '../support/list.js';
import { contenders } from './contenders.js';

export const names = Object.keys(contenders);

export function measure(name) {
  return measureList((rows, list, onRender) => {
    const { useRow, edit } = contenders[name](rows);
    function Row({ id }) {
      onRender();
      return createElement('li', null, useRow(id).text);
    }
    const List = () => rows.map(({ id }) => createElement(Row, { id, key: id }));
    flushSync(() => createRoot(list).render(createElement(List)));
    return (row) => flushSync(() => edit(row));
  });
}
