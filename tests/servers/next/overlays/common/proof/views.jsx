'use client';

import { useResource, useStore } from '@crosstore/react';
import { account, count, orders, sharedVisitors, theme, visitors } from './stores';

export function Visitor() {
  const lists = [useStore(visitors), useStore(sharedVisitors), useStore(account)];
  return <p id="client">{[...lists, useResource(orders)].join(' | ')}</p>;
}

export function Controls({ id = 'count' }) {
  return (
    <>
      <button id={id} onClick={() => count.update((value) => value + 1)}>
        {useStore(count)}
      </button>
      <button id={`${id}-theme`} onClick={() => theme.set('dark')}>
        {useStore(theme)}
      </button>
    </>
  );
}

export function Names() {
  return <p id="client">{[useStore(visitors), useStore(sharedVisitors)].join(' | ')}</p>;
}
