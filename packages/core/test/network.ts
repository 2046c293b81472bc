// An in-memory transport whose messages wait until a test delivers them.

import { onTestFinished } from 'vitest';
import type { Writable } from '../src/index';
import {
  sync,
  type Sync,
  type SyncOptions,
  type Transport,
  type TransportClient,
} from '../src/sync/index';

export interface Message {
  type: string;
  [field: string]: unknown;
}

export interface Delivery {
  to: TransportClient;
  text: string;
}

export interface Peer<S> extends Sync {
  store: S;
  errors: string[];
  /** All that this peer has sent. */
  sent: Message[];
}

/** More deliveries than this in one go are a conversation that never ends. */
const MAX_DELIVERIES = 50_000;

/** A message reaches those who were connected when it was sent, and still are. */
export class Network {
  readonly clients = new Set<TransportClient>();

  /** Several networks may share one queue. */
  constructor(readonly queue: Delivery[] = []) {}

  transport(sent: Message[] = []): Transport {
    return {
      connect: (client) => {
        this.clients.add(client);
        return {
          send: (message) => {
            sent.push(message as Message);
            const text = JSON.stringify(message);
            for (const to of this.clients) if (to !== client) this.queue.push({ to, text });
          },
          close: () => this.clients.delete(client),
        };
      },
    };
  }

  join<T, S>(store: S & Writable<T>, options: Partial<SyncOptions> = {}): Peer<S> {
    const errors: string[] = [];
    const sent: Message[] = [];
    const running = sync(store, {
      name: 'test',
      transport: this.transport(sent),
      onError: (error) => errors.push(error.message),
      ...options,
    });
    onTestFinished(running.stop);
    return { ...running, store, errors, sent };
  }

  /** Joins stores that `create` makes, lets them meet, and forgets what they said. */
  meet<T, S>(create: () => S & Writable<T>): [Peer<S>, Peer<S>, Peer<S>] {
    const join = (): Peer<S> => this.join<T, S>(create());
    const peers: [Peer<S>, Peer<S>, Peer<S>] = [join(), join(), join()];
    this.settle();
    for (const { sent } of peers) sent.length = 0;
    return peers;
  }

  /** Delivers in order until nobody has more to say. */
  settle(): void {
    for (let count = 0; this.queue.length; count++) {
      if (count === MAX_DELIVERIES) throw new Error('The peers never fall silent.');
      deliver(this.queue.shift()!);
    }
  }
}

export function deliver({ to, text }: Delivery): void {
  to.receive(JSON.parse(text));
}
