import { deepEqual } from '../data/deep-equal';
import { currentScope } from '../graph/per-scope';
import { inScope } from '../graph/runtime';
import type { Readable, Writable } from '../store/types';
import { isSameQuestion, outlookFor, type Answer, type Question } from './question';
import type { Loader } from './types';

/**
 * Makes one scope's requests for a resource. Returns its `start` hook: while started, it keeps a
 * request in flight for a question that lacks its answer. It acts as a subscriber, so a source that
 * comes and goes within a batch or a failed transaction costs no request.
 */
export function createRequests(
  questions: Readable<Question>,
  answers: Writable<Answer | undefined>,
  load: Loader<unknown, unknown>,
  initial: () => unknown,
): () => () => void {
  const scope = currentScope();
  let inFlight: { question: Question; controller: AbortController } | undefined;
  let abortTimer: ReturnType<typeof setTimeout> | undefined;
  let hadSource = false;

  function abort(): void {
    const request = inFlight;
    inFlight = undefined;
    request?.controller.abort();
  }

  function send(question: Question): void {
    const request = (inFlight = { question, controller: new AbortController() });
    const { signal } = request.controller;
    const finish = (outcome: Partial<Answer>): void => {
      if (inFlight !== request) return;
      inFlight = undefined;
      const { value } = answers.get() ?? { value: initial() };
      const fits = (source: unknown): boolean => deepEqual(source, question.copy);
      answers.set({ value, fits, attempt: question.attempt, ...outcome });
    };
    new Promise((resolve) => resolve(load(question.source, { signal }))).then(
      (value) => inScope(scope, finish, { value }),
      (error) => inScope(scope, finish, { failure: { error } }),
    );
  }

  function reconcile(): void {
    const question = questions.get();
    const answer = answers.get();
    const { status } = outlookFor(question, answer, undefined).state;
    if (inFlight && (status !== 'loading' || !isSameQuestion(inFlight.question, question))) abort();

    if (status === 'idle') {
      // What one user loaded must not show while the next one's loads. But the server's answer may
      // have arrived before the source that it is for.
      if (hadSource || !answer?.fromServer) answers.set(undefined);
    } else if (status === 'loading') {
      if (answer?.fits?.(question.copy) === false) answers.set({ value: answer.value });
      if (!inFlight) send(question);
    }
    hadSource = status !== 'idle';
  }

  return () => {
    clearTimeout(abortTimer);
    const stops = [questions.subscribe(reconcile), answers.subscribe(reconcile)];
    return () => {
      for (const stop of stops) stop();
      // StrictMode and keyed lists leave and come back within one task.
      if (inFlight) abortTimer = setTimeout(() => inScope(scope, abort, undefined));
    };
  };
}
