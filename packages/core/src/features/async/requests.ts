import { deepEqual } from '../../data/deep-equal';
import { afterBatch } from '../../runtime/graph/after-batch';
import { currentScope } from '../../runtime/graph/per-scope';
import { inScope } from '../../runtime/graph/runtime';
import type { Readable, Writable } from '../../runtime/store/types';
import { isSameQuestion, outlookFor, type Answer, type Question } from './question';
import type { Loader } from './types';

export interface Requests {
  /** While started, it keeps a request in flight for a question that lacks its answer. */
  start(): () => void;
  /** The last answer, if it may be shown for `question`. */
  answerFor(question: Question): Answer | undefined;
}

/**
 * Makes one scope's requests for a resource. It acts as a subscriber, so a source that comes and
 * goes within a batch or a failed transaction costs no request.
 */
export function createRequests(
  questions: Readable<Question>,
  answers: Writable<Answer | undefined>,
  load: Loader<unknown, unknown>,
  initial: () => unknown,
): Requests {
  const scope = currentScope();
  let inFlight: { question: Question; controller: AbortController } | undefined;
  let abortTimer: ReturnType<typeof setTimeout> | undefined;
  let hadSource = false;
  let isFollowing = false;
  let shown: { question: Question; answer: Answer | undefined } | undefined;

  // Another source's value carries over only a change that was seen to happen. Unseen, the source
  // may have been null in between: one user left, and the next must not get their data.
  function answerFor(question: Question): Answer | undefined {
    const answer = answers.get();
    if (!answer || (answer.fits && answer.fits(question.copy) !== false)) return answer;
    if (shown?.answer !== answer) return undefined;
    return isFollowing || deepEqual(shown.question.copy, question.copy) ? answer : undefined;
  }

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
    let answer = answerFor(question);
    const { status } = outlookFor(question, answer, undefined).state;
    if (inFlight && (status !== 'loading' || !isSameQuestion(inFlight.question, question))) abort();

    if (status === 'idle') {
      // What one user loaded must not show while the next one's loads. But the server's answer may
      // have arrived before the source that it is for.
      if (hadSource || !answers.get()?.fromServer) answers.set(undefined);
    } else if (status === 'loading') {
      if (answer?.fits && !answer.fits(question.copy)) answer = { value: answer.value };
      if (answer !== answers.get()) answers.set(answer);
    }
    hadSource = status !== 'idle';
    shown = { question, answer };
    isFollowing = true;
    if (status === 'loading' && !inFlight) send(question);
  }

  function start(): () => void {
    clearTimeout(abortTimer);
    let stops: (() => void)[] | undefined = [];
    // The resource is being computed now, so a loader that read it would meet a cycle.
    afterBatch(() => stops?.push(questions.subscribe(reconcile), answers.subscribe(reconcile)));
    return () => {
      for (const stop of stops!) stop();
      stops = undefined;
      isFollowing = false;
      // StrictMode and keyed lists leave and come back within one task.
      if (inFlight) abortTimer = setTimeout(() => inScope(scope, abort, undefined));
    };
  }

  return { start, answerFor };
}
