import { install, requireCaller } from '../install';
import type { Contract } from '../types';
import { batch } from '../../runtime/graph/flush';
import { inScope, resolve } from '../../runtime/graph/runtime';
import { createUnscoped, wakeEveryScope } from '../../runtime/graph/unscoped';
import { untilAborted } from '../../runtime/signal';
import { readableHandle } from '../../runtime/store/handle';
import { checkOptions, type RemoteOptions } from './channel';
import { Client } from './client';
import { ServedCopy } from './served-copy';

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
  const caller = requireCaller(contract, 'connectContract');
  const { entry } = caller;
  checkOptions(entry.name, 'connectContract', options);

  return untilAborted(options.signal, () => {
    let owner: string | undefined;
    let withdraw: (() => void) | undefined;
    // On a server, every request reads the one value that the connection has.
    const copy = inScope(undefined, () => new ServedCopy(caller), undefined);
    const value = createUnscoped(() => copy.value);

    const provideHere = (): void => {
      if (owner === undefined) return;
      try {
        withdraw = install(entry, {
          owner: `${owner} (remote)`,
          store: readableHandle(value.node),
          // A scope would find a collection of its own there, and an empty one.
          itemStore: () => (resolve(value.node) === value.node ? copy.items : undefined),
          has: () => true,
          call: (action, args) => client.calls.make(action, args),
        });
      } catch (error) {
        client.channel.report(error as Error);
      }
    };

    const client: Client = new Client(caller, options, copy, (shownOwner) =>
      batch(() => {
        wakeEveryScope(value);
        if (shownOwner === owner) return;
        owner = shownOwner;
        withdraw = void withdraw?.();
        provideHere();
      }),
    );
    // The owner is on the other side: `load` must not start a second one here.
    const { requested } = entry;
    if (!batch(() => client.open() && (entry.requested = true))) return () => {};
    // Two apps on a page may each connect. When the one that provides stops, the other takes over.
    const unwatch = readableHandle(entry.node).subscribe((provider) => {
      if (!provider || provider.standIn) provideHere();
    });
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
