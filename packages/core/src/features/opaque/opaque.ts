import { kindOf } from '../../data/kind';
import { opaqueObjects } from '../../data/plain';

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
  if (Object.isExtensible(object)) hideFromOlderCopies(object);
  opaqueObjects.add(object);
  return object;
}

/** They know nothing of the set, but leave alone what is not plain and has a tag of its own. */
function hideFromOlderCopies(object: object): void {
  const kind = kindOf(object);
  const tag = { [Symbol.toStringTag]: { value: 'Opaque' } };
  if (kind === 'object') {
    const prototype: object = Object.getPrototypeOf(object) ?? Object.create(null);
    Object.setPrototypeOf(object, Object.create(prototype, tag));
  } else if (kind !== 'leaf' && kind !== 'array') Object.defineProperties(object, tag);
}
