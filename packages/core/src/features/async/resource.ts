import { shallowEqual } from '../../data/shallow-equal';
import { createNode } from '../../runtime/graph/node';
import { perScope } from '../../runtime/graph/per-scope';
import { read } from '../../runtime/graph/read';
import { resolve } from '../../runtime/graph/runtime';
import type { GraphNode, LoadState } from '../../runtime/shared-format';
import { computed } from '../../runtime/store/computed';
import { createStore } from '../../runtime/store/create-store';
import { readableHandle } from '../../runtime/store/handle';
import { ask, outlookFor, type Answer } from './question';
import { createRequests } from './requests';
import { createSettled, outlookWithSources } from './settle';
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
  const questions = computed(() => ask(source, attempts.get()));
  const answers = createStore<Answer | undefined>(undefined);
  const requests = perScope(() =>
    createRequests(questions, answers, load as Loader<unknown, unknown>, initial),
  );

  const outlook: GraphNode<LoadState> = createNode(undefined as never, () => {
    resolve(outlook).holdsOutlook = true;
    const question = questions.get();
    return outlookFor(question, requests().answerFor(question), initial());
  });
  outlook.start = () => requests().start();

  const state: GraphNode<LoadState['state']> = createNode<LoadState['state']>(
    undefined as never,
    () => read(resolve(outlook)).state,
    { equals: shallowEqual },
  );
  state.resource = {
    outlook: outlookWithSources(state),
    source: () => questions.get().source,
    adopt(value, fits, isNewer) {
      const answer = answers.get();
      const current = questions.get().copy;
      // What this page has loaded stays, unless it is outdated and the server's value is not.
      const isOutdated = isNewer || !answer?.fits?.(current);
      if (answer && !answer.fromServer && !(isOutdated && fits(current))) return;
      // Only a refresh that is still unanswered asks for something newer than the server's value.
      answers.set({ value, fits, attempt: answer?.attempt ?? 0, fromServer: true });
    },
  };

  return {
    ...readableHandle(state),
    refresh: () => attempts.update((count) => count + 1),
    settled: createSettled(state.resource.outlook),
  };
}
