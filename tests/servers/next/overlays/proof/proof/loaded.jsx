import { useResource } from '@crosstore/react';
import { orders } from './stores';
import { Article, Names } from './views';

export function Loaded({ seen }) {
  return (
    <>
      <p id="server">{seen}</p>
      <Names />
      <p id="orders">{useResource(orders)}</p>
      <Article />
    </>
  );
}
