// Keeps `y` at twice `x`. The worker's name says how it reaches the page.

import { createStore, patch } from '@crosstore/core';
import { broadcastTransport, portTransport, sync } from '@crosstore/core/sync';

const store = createStore({ x: 0, y: 0 });
store.subscribe(({ x }) => patch(store, { y: x * 2 }));

const join = (transport) => sync(store, { name: 'point', transport });
if (self.name === 'worker') join(portTransport(self));
else if (self.name === 'broadcast') join(broadcastTransport());
else addEventListener('message', ({ ports }) => join(portTransport(ports[0])));
