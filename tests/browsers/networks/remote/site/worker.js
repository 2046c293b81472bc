// The worker's name says whether it owns the cart, or adds to the page's.

import { connectContract, serveContract } from '@crosstore/core/remote';
import { portTransport } from '@crosstore/core/sync';
import { cart, ownCart } from './cart.js';

const transport = portTransport(self);
if (self.name === 'owner') {
  ownCart(['tea']);
  serveContract(cart, { transport, actions: 'all' });
} else {
  connectContract(cart, { transport });
  cart.actions.add('jam').then(() => cart.actions.add(`after ${cart.get().length}`));
}
