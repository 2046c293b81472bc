// lit.ts
import type { Readable } from '@crosstore/core';
import type { ReactiveControllerHost } from 'lit';

export function watchStore<T>(host: ReactiveControllerHost, store: Readable<T>): () => T {
  let stop: (() => void) | undefined;
  host.addController({
    hostConnected: () => (stop = store.subscribe(() => host.requestUpdate())),
    hostDisconnected: () => stop?.(),
  });
  return store.get;
}
