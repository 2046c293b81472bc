// A page that shows one store. The tests join it to its peers.

import { createStore, patch, undoable } from '@crosstore/core';
import { persist } from '@crosstore/core/persist';
import { broadcastTransport, frameTransport, portTransport, sync } from '@crosstore/core/sync';

const store = createStore({ x: 0, y: 0 });
store.subscribe((value) => (document.querySelector('output').textContent = JSON.stringify(value)));

/** What `sync` has sent, and all that was posted to this window. */
const sent = [];
const posted = [];
addEventListener('message', ({ data }) => posted.push(data));

function join(transport, options) {
  const connect = (client) => {
    const { send, close } = transport.connect(client);
    return { send: (message) => (sent.push(message), send(message)), close };
  };
  return sync(store, { name: 'point', transport: { connect }, ...options }).ready;
}

globalThis.app = {
  store,
  sent,
  posted,
  write: (values) => patch(store, values),
  joinTabs: (options) => join(broadcastTransport(), options),
  joinPort: (port) => join(portTransport(port)),
  joinWindow: (target, origin) => join(frameTransport(target, { origin })),
  addFrame(name, src) {
    const frame = Object.assign(document.createElement('iframe'), { name }, src && { src });
    return document.body.appendChild(frame).contentWindow;
  },
  keep() {
    persist(store, { key: 'point' });
    globalThis.app.history = undoable(store);
  },
};

const host = new URLSearchParams(location.search).get('host');
if (host) globalThis.app.joinWindow(parent, host);
