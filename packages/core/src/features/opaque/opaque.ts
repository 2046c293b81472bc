import { runtime } from '../../runtime/graph/runtime';

/**
 * Marks a live object, such as an emitter, a map widget or a socket, and returns it. No feature then
 * copies it, proxies it or looks inside: it is one value, compared by identity.
 *
 * @example
 * const editor = createStore({ title: 'Notes', view: opaque(new EditorView()) });
 */
export function opaque<T extends object>(object: T): T {
  if (Object(object) !== object) {
    throw new TypeError(`Crosstore: opaque() takes an object, not ${String(object)}.`);
  }
  (runtime.opaque ??= new WeakSet()).add(object);
  return object;
}
