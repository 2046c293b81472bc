import { isObject } from '../data/plain';
import { runtime, type Runtime } from '../graph/runtime';

export interface ClassCodec<T, Data> {
  /** Turns an instance into data: anything that a store can save. */
  encode(instance: T): Data;
  decode(data: Data): T;
}

interface Registration extends ClassCodec<unknown, unknown> {
  name: string;
  type: abstract new (...args: never[]) => unknown;
}

/** Newest first. Part of the wire format. */
export function registeredClasses(): Registration[] {
  return ((runtime as Runtime & { classes?: Registration[] }).classes ??= []);
}

/** Finds the registration of a value's class, or else of its nearest ancestor that has one. */
export function classFinder(): (value: unknown) => Registration | undefined {
  const byPrototype = new Map<unknown, Registration>();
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
