// A page that shows the cart. The tests make it the owner or a client; in an iframe it is a client.

import { connectContract, serveContract } from '@crosstore/core/remote';
import { frameTransport, portTransport } from '@crosstore/core/sync';
import { cart, errors, ownCart } from './cart.js';

const describe = (lines) =>
  lines
    .slice(0, 5)
    .map(({ id, quantity }) => `${quantity} ${id}`)
    .join(', ');
cart.subscribe((lines) => (document.querySelector('output').textContent = describe(lines)));

/** All that was posted to this window. */
const posted = [];
addEventListener('message', ({ data }) => posted.push(data));

globalThis.app = {
  cart,
  errors,
  posted,
  ownCart,
  addFrame: () => document.body.append(document.createElement('iframe')),
  serveFrame: (origin) =>
    serveContract(cart, { transport: frameTransport(frames[0], { origin }), actions: ['add'] }),
  serveWorker: (worker) =>
    serveContract(cart, { transport: portTransport(worker), actions: ['add'] }),
  connectWorker: (worker) => connectContract(cart, { transport: portTransport(worker) }),
};

const origin = new URLSearchParams(location.search).get('host');
if (origin) connectContract(cart, { transport: frameTransport(parent, { origin }) });
