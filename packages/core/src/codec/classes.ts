import { isObject } from '../data/plain';
import { slot } from '../runtime/slots';

export interface ClassRegistration {
  name: string;
  type: abstract new (...args: never[]) => unknown;
  encode(instance: unknown): unknown;
  decode(data: unknown): unknown;
}

export interface ClassCodec<T, Data> {
  /** Turns an instance into data: anything that a store can save. */
  encode(instance: T): Data;
  decode(data: Data): T;
}

/** Newest first. */
export function registeredClasses(): ClassRegistration[] {
  return slot('classes@1', () => []);
}

/** Finds the registration of a value's class, or else of its nearest ancestor that has one. */
export function classFinder(): (value: unknown) => ClassRegistration | undefined {
  const byPrototype = new Map<unknown, ClassRegistration>();
  for (const entry of [...registeredClasses()].reverse()) {
    byPrototype.set(entry.type.prototype, entry);
  }
  return (value) => {
    for (let link = value; isObject(link);) {
      const match = byPrototype.get((link = Object.getPrototypeOf(link)));
      if (match) return match;
    }
  };
}

/**
 * Lets instances of a class be saved, hydrated and synced, by every copy of the library on the page.
 * `name` is written into the data, so it must stay the same from release to release.
 *
 * @example
 * registerClass('Money', Money, {
 *   encode: (money) => ({ cents: money.cents }),
 *   decode: ({ cents }) => new Money(cents),
 * });
 */
export function registerClass<T, Data>(
  name: string,
  type: abstract new (...args: never[]) => T,
  codec: ClassCodec<T, Data>,
): void {
  if (typeof name !== 'string' || !/^[\w.@/-]+$/.test(name)) {
    throw new TypeError(
      `Crosstore: "${String(name)}" cannot name a class. Use letters, digits and any of _ . @ / -`,
    );
  }
  if ([type, codec?.encode, codec?.decode].some((part) => typeof part !== 'function')) {
    throw new TypeError(
      `Crosstore: class "${name}" is incomplete. Write registerClass(name, Class, { encode, decode }).`,
    );
  }
  registeredClasses().unshift({ name, type, encode: codec.encode, decode: codec.decode });
}
