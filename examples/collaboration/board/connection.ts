import { createStore } from '@crosstore/core';
import { bindYjs } from '@crosstore/core/yjs';
import { IndexeddbPersistence } from 'y-indexeddb';
import { WebsocketProvider } from 'y-websocket';
import { Doc } from 'yjs';
import { cards } from './cards';
import { upgrade } from './upgrade';

/** Each shape of a card has its own name in the document. */
const NAME = 'cards@3';

export interface Device {
  name: string;
  hue: number;
}

/** The switch. */
export const online = createStore(true);
/** The devices that have the board open, this one included. */
export const devices = createStore<(Device & { id: number })[]>([]);
export const status = createStore<keyof typeof statusTexts>('connecting');
/** Until it is, `cards` has only the starter cards, which may be long gone. */
export const isLoaded = createStore(false);

export const statusTexts = {
  live: 'Live. Everybody sees your edits as you make them.',
  connecting: 'Connecting. Your edits are kept on this device.',
  offline: 'Offline. Your edits are kept on this device, and merge when you return.',
};

/** Each tab is one person, also after a reload. */
export function voterOn({ name }: Device): string {
  return (sessionStorage[`voter-${name}`] ??= crypto.randomUUID());
}

export async function joinBoard(device: Device): Promise<void> {
  const doc = new Doc();
  bindYjs(cards, doc, NAME);

  // To act as separate devices in one browser, each page has its own database and no tab channel.
  const copy = new IndexeddbPersistence(`board-${device.name}`, doc);
  const provider = new WebsocketProvider(location.origin.replace('http', 'ws'), 'board', doc, {
    connect: false,
    disableBc: true,
  });
  provider.on('connection-close', () => status.set('offline'));
  provider.on('sync', (isSynced) => {
    if (!isSynced) return;
    upgrade(doc);
    status.set('live');
    isLoaded.set(true);
    void copy.set(`synced-${NAME}`, Date.now());
  });
  // A socket takes 30 seconds to notice that the network is gone. A new one fails at once.
  addEventListener('offline', () => {
    provider.disconnect();
    if (online.get()) provider.connect();
  });

  const { awareness } = provider;
  awareness.on('change', () =>
    devices.set(Array.from(awareness.getStates(), ([id, state]) => ({ ...(state as Device), id }))),
  );
  provider.on('status', ({ status }) => {
    if (status !== 'connecting') return;
    // Both ends drop the other's presence with the connection, and then take only a newer one.
    awareness.setLocalState(device);
    for (const id of awareness.meta.keys()) if (id !== doc.clientID) awareness.meta.delete(id);
  });
  // After a reconnection the server would show this device for another 30 seconds.
  addEventListener('pagehide', () => awareness.setLocalState(null));

  await copy.whenSynced;
  if (await copy.get(`synced-${NAME}`)) isLoaded.set(true);
  online.subscribe((isOnline) => (isOnline ? provider.connect() : provider.disconnect()));
}
