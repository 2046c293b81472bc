import { withCause } from '../../writes/cause';

/**
 * A batch for what a server sent. Its writes have the origin `peer`: they are saved and synced, are
 * no undo step, and undo does not overwrite them.
 *
 * @example
 * socket.onmessage = ({ data }) => asRemote(() => issues.put(JSON.parse(data)));
 */
export function asRemote<T>(fn: () => T): T {
  return withCause({ origin: 'peer' }, fn);
}
