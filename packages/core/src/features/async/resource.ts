import { shallowEqual } from '../../data/shallow-equal';
import { afterBatch } from '../../runtime/graph/after-batch';
import { batch } from '../../runtime/graph/flush';
import { guard } from '../../runtime/graph/guard';
import { createNode } from '../../runtime/graph/node';
import { perScope } from '../../runtime/graph/per-scope';
import { read } from '../../runtime/graph/read';
import { resolve } from '../../runtime/graph/runtime';
import type { GraphNode } from '../../runtime/protocol';
import { computed } from '../../runtime/store/computed';
import { createStore } from '../../runtime/store/create-store';
import { findNode, readableHandle } from '../../runtime/store/handle';
import { resourceResets } from '../../runtime/store/reset';
import { createRequest, loadStateFor, type LoadResult } from './load-state';
import { createRequestRunner } from './request-runner';
import { createSettled, loadStateWithSources } from './settle';
import { loadStateNodes, resources, type LoadState } from './slots';
import type { Loader, Resource, ResourceOptions } from './types';

/** `{ initial: [] }` is inferred as `never[]`, and no `includes` accepts `T[] | never[]`. */
type Widened<Initial, T> = Initial extends T ? T : Initial;

/**
 * Makes a store of `{ status, value, error }` that loads when it is subscribed to or asked through
 * `settled()`, and again when what `source` returns changes. The latest request wins. A source of
 * `undefined` or `null` is `idle`.
 *
 * @example
 * const user = resource(
 *   () => userId.get(),
 *   async (id, { signal }) => (await fetch(`/api/users/${id}`, { signal })).json(),
 * );
 */
export function resource<Source, T, Initial = undefined>(
  source: () => Source,
  load: Loader<NonNullable<Source>, T>,
  options?: ResourceOptions<Initial>,
): Resource<T, Widened<Initial, T>, Source extends null | undefined ? Widened<Initial, T> : never>;
export function resource(
  source: () => unknown,
  load: Loader<never, unknown>,
  options?: ResourceOptions<unknown>,
): Resource<unknown, unknown> {
  if (typeof source !== 'function' || typeof load !== 'function') {
    throw new TypeError(
      'Crosstore: resource() takes two functions. Write resource(() => id.get(), (id) => load(id)).',
    );
  }
  const initial = createStore(options?.initial).get;
  const attempts = createStore(0);
  const refresh = (): void => attempts.update((count) => count + 1);
  const requests = computed(() => createRequest(source, attempts.get()));
  const results = createStore<LoadResult | undefined>(undefined);
  const runner = perScope(() =>
    createRequestRunner(
      requests,
      results,
      load as Loader<unknown, unknown>,
      initial,
      options?.keepPrevious,
    ),
  );

  const loadState: GraphNode<LoadState> = createNode(undefined as never, () => {
    loadStateNodes.add(resolve(loadState));
    const request = requests.get();
    return loadStateFor(request, runner().resultFor(request), initial());
  });
  loadState.start = () => runner().start();

  const state: GraphNode<LoadState['state']> = createNode<LoadState['state']>(
    undefined as never,
    () => read(resolve(loadState)).state,
    { equals: shallowEqual },
  );
  if (guard) {
    // A load that is refused fails as any other does, so that nobody waits for it.
    const loadUnchecked = load;
    load = (...args) => {
      guard!.checkWrite(state);
      return loadUnchecked(...args);
    };
    guard.noteStore(state);
    guard.exempt(findNode(results)!);
  }
  const withSources = loadStateWithSources(state);
  resources.set(state, {
    loadState: withSources,
    source: () => requests.get().source,
    adopt(value, isFor, isNewer) {
      const result = results.get();
      const current = requests.get().copy;
      // What this page has loaded stays, unless it is outdated and the server's value is not.
      const isOutdated = isNewer || !result?.isFor?.(current);
      if (result && !result.fromServer && !(isOutdated && isFor(current))) return;
      // Only a refresh that has no result yet asks for something newer than the server's value.
      results.set({ value, isFor, attempt: result?.attempt ?? 0, fromServer: true });
    },
  });
  resourceResets.set(state, () =>
    batch(() => {
      refresh();
      results.set(undefined);
      // An abort cannot be taken back, so it waits to see whether a transaction fails.
      afterBatch(() => runner().dropOutdated());
    }),
  );

  return { ...readableHandle(state), refresh, settled: createSettled(withSources) };
}
