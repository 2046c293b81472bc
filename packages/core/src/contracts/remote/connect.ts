import { contracts } from '../entry';
import { install, requireEntry } from '../install';
import { createSource } from '../source';
import type { Contract } from '../types';
import { batch } from '../../runtime/graph/flush';
import { createUnscoped, wakeEveryScope } from '../../runtime/graph/unscoped';
import { untilAborted } from '../../runtime/signal';
import { findNode, readableHandle } from '../../runtime/store/handle';
import { checkOptions, type RemoteOptions } from './channel';
import { Client } from './client';
import type { Served } from './messages';

/**
 * Provides a contract on this side, from the `serveContract` at the other end of a transport. Either
 * may start first, or reload. Returns the function that disconnects.
 *
 * @example
 * connectContract(cart, { transport: frameTransport(parent, { origin: 'https://shop.example' }) });
 */
export function connectContract<T, Actions>(
  contract: Contract<T, Actions>,
  options: RemoteOptions,
): () => void {
  const entry = requireEntry(contract, 'connectContract');
  checkOptions(entry.name, 'connectContract', options);

  return untilAborted(options.signal, () => {
    let shown: Served = {};
    let withdraw: (() => void) | undefined;
    // On a server, every request reads the one value that the connection has.
    const value = createUnscoped(() => shown.value);

    const provideHere = (): void => {
      if (shown.owner === undefined) return;
      try {
        withdraw = install(entry, {
          ...createSource(entry, `${shown.owner} (remote)`, readableHandle(value.node)),
          has: () => true,
          call: (action, args) => client.call(action, args),
        });
      } catch (error) {
        client.report(error as Error);
      }
    };

    const show = (served: Served): void => {
      if (served === shown) return;
      const isNewOwner = served.owner !== shown.owner;
      shown = served;
      batch(() => {
        wakeEveryScope(value);
        if (!isNewOwner) return;
        withdraw = void withdraw?.();
        provideHere();
      });
    };

    const { timeout } = contracts.callers.get(findNode(contract)!)!;
    const client = new Client(entry.name, timeout, options, show);
    // The owner is on the other side: `load` must not start a second one here.
    const { requested } = entry;
    if (!batch(() => client.open() && (entry.requested = true))) return () => {};
    // Two apps on a page may each connect. When the one that provides stops, the other takes over.
    const unwatch = readableHandle(entry.node).subscribe(() => entry.provider || provideHere());
    let isStopped = false;
    return () => {
      if (isStopped) return;
      isStopped = true;
      entry.requested = requested;
      unwatch();
      client.stop();
    };
  });
}
