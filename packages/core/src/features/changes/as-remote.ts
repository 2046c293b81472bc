import { isPromise } from '../../data/kind';
import { report } from '../../runtime/graph/runtime';
import { withCause } from '../../writes/cause';

/**
 * A batch for what a server sent. Its writes have the origin `peer`: they are saved and synced, are
 * no undo step, and undo does not overwrite them. It fails if `fn` returns a promise, since a write
 * after an `await` would pass for the user's.
 *
 * @example
 * socket.onmessage = ({ data }) => asRemote(() => issues.put(JSON.parse(data)));
 */
export function asRemote<T>(fn: () => T extends PromiseLike<unknown> ? never : T): T {
  const result = withCause({ origin: 'peer' }, fn);
  if (!isPromise(result)) return result;
  // The caller never gets this promise, and so cannot handle its failure.
  result.catch(report);
  throw new TypeError('Crosstore: asRemote() got a promise. Await first, then write in it.');
}
