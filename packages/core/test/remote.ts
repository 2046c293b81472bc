// Both sides of `/remote` in one process, each with a runtime of its own.

import { onTestFinished, vi } from 'vitest';
import type { ContractOptions } from '../src/index';
import type { ServeOptions } from '../src/contracts/remote/index';
import type { TransportClient } from '../src/sync/index';
import { loadCopy } from './copies';
import { deliver, type Message, type Network } from './network';

type Library = typeof import('../src/index') &
  typeof import('../src/contracts/remote/index') &
  typeof import('../src/codec/index');

/** A copy of the library as it is in another window or process: it shares no store with any other. */
export function loadRealm(): Library {
  const globals = globalThis as Record<symbol, unknown>;
  const key = Symbol.for('crosstore');
  const ours = globals[key];
  delete globals[key];
  try {
    return loadCopy({ index: '*', 'contracts/remote/index': '*', 'codec/index': '*' });
  } finally {
    globals[key] = ours;
  }
}

type Actions = Record<string, (...args: any[]) => any>;

function createSide(network: Network, options?: Partial<ContractOptions<unknown>>) {
  const library = loadRealm();
  const contract = library.contract<any, Actions>('test@1', { fallback: 'fallback', ...options });
  const errors: string[] = [];
  const sent: Message[] = [];
  const onError = (error: Error) => errors.push(error.message);
  return {
    library,
    contract,
    errors,
    sent,
    remote: { transport: network.transport(sent), onError },
  };
}

export function startServer(network: Network, options?: Partial<ServeOptions<Actions>>) {
  const side = createSide(network);
  const stop = side.library.serveContract(side.contract, {
    ...side.remote,
    actions: 'all',
    ...options,
  });
  onTestFinished(stop);
  const own = (store: { get(): any; subscribe: any }, actions: Actions = {}) =>
    side.library.provide(side.contract, { owner: 'owner', store, actions });
  return { ...side, stop, own };
}

export function startClient(network: Network, options?: Partial<ContractOptions<unknown>>) {
  const side = createSide(network, options);
  const stop = side.library.connectContract(side.contract, side.remote);
  onTestFinished(stop);
  const call = (action: string, ...args: unknown[]): Promise<any> => {
    const result = side.contract.actions[action]!(...args);
    // Tests look at it later.
    result.catch(() => {});
    return result;
  };
  return { ...side, stop, call };
}

/** Delivers everything in order, for `ms` of fake time. */
export async function pass(network: Network, ms = 0): Promise<void> {
  for (let left = ms; left >= 0; left -= 250) {
    do {
      network.settle();
      await vi.advanceTimersByTimeAsync(0);
    } while (network.queue.length);
    if (left) await vi.advanceTimersByTimeAsync(250);
  }
}

/** Delivers in order for `ms` of fake time, each receiver taking `rate` characters a second. */
export async function passSlowly(network: Network, ms: number, rate: number): Promise<void> {
  const { queue } = network;
  const carried = new Map<TransportClient, number>();
  for (let left = ms; left > 0; left -= 250) {
    await vi.advanceTimersByTimeAsync(250);
    for (const to of new Set(queue.map((delivery) => delivery.to))) {
      let allowance = (carried.get(to) ?? 0) + rate / 4;
      let at: number;
      const nextAt = () => queue.findIndex((delivery) => delivery.to === to);
      while ((at = nextAt()) >= 0 && queue[at]!.text.length <= allowance) {
        allowance -= queue[at]!.text.length;
        deliver(queue.splice(at, 1)[0]!);
      }
      // An idle link saves nothing up.
      carried.set(to, at < 0 ? 0 : allowance);
    }
  }
}
