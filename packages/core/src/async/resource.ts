import { shallowEqual } from '../data/shallow-equal';
import { createNode } from '../graph/node';
import { perScope } from '../graph/per-scope';
import { read } from '../graph/read';
import { resolve } from '../graph/runtime';
import { computed } from '../store/computed';
import { createStore } from '../store/create-store';
import { readableHandle } from '../store/handle';
import { ask, outlookFor, type Answer } from './question';
import { createRequests } from './requests';
import { createSettled, outlookWithSources } from './settle';
import type { Loader, Outlook, Resource, ResourceNode, ResourceOptions } from './types';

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

  const outlook: ResourceNode<Outlook> = createNode(undefined as never, () => {
    (resolve(outlook) as ResourceNode).holdsOutlook = true;
    const question = questions.get();
    return outlookFor(question, requests().answerFor(question), initial());
  });
  outlook.start = () => requests().start();

  const state: ResourceNode<Outlook['state']> = createNode<Outlook['state']>(
    undefined as never,
    () => read(resolve(outlook)).state,
    { equals: shallowEqual },
  );
  state.resource = {
    outlook: outlookWithSources(state),
    source: () => questions.get().source,
    adopt(value, fits) {
      const answer = answers.get();
      const current = questions.get().copy;
      // What this page has loaded stays, unless it is outdated and the server's value is not.
      if (answer && !answer.fromServer && (answer.fits?.(current) || !fits(current))) return;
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
