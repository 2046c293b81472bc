import { provide } from '@crosstore/core';
import { defineCart, defineCatalogue, toasts } from '@shop/contracts';
import { showRemote } from './show-remote';

function show(text: string): void {
  const toast = document.createElement('p');
  toast.textContent = text;
  document.querySelector('#toasts')!.append(toast);
  setTimeout(() => toast.remove(), 4000);
}

provide(toasts, { owner: 'host', actions: { show } });

showRemote(document.querySelector('#catalogue')!, defineCatalogue, () => import('catalogue/app'));
showRemote(document.querySelector('#cart')!, defineCart, () => import('cart/app'));
