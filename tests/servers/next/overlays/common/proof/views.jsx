'use client';

import { useResource, useStore } from '@crosstore/react';
import Link from 'next/link';
import { account, article, basket, count, orders, sharedVisitors, theme, visitors } from './stores';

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

export function Article() {
  return <p id="article">{`${useStore(article)} | ${useStore(basket)}`}</p>;
}

/** Adds to the basket in the browser alone, and has a link to each path. */
export function Menu({ paths }) {
  return (
    <nav>
      <button id="add" onClick={() => basket.update((items) => [...items, 'tea'])}>
        Add
      </button>
      {paths.map((path) => (
        <Link key={path} href={path}>{` ${path} `}</Link>
      ))}
    </nav>
  );
}
