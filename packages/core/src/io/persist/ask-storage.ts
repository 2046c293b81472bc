import { messageOf } from '../../data/message-of';
import { wait, type Steps } from './steps';

/** Calls a method of the storage, and turns its failure into a clause that says what to do. */
export function* askStorage<T>(call: () => T | PromiseLike<T>): Steps<T> {
  try {
    return yield* wait(call());
  } catch (cause) {
    const isFull = /quota/i.test(`${(cause as Error | undefined)?.name} ${messageOf(cause)}`);
    throw new Error(
      isFull
        ? `the storage is full (${messageOf(cause)}). Free some space or save less, then call flush().`
        : `the storage failed (${messageOf(cause)}). The next write or flush() tries again.`,
      { cause },
    );
  }
}
