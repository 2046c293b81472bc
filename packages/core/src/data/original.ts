// Each part of a snapshot points to the object that it is a copy of. The link is a private field,
// which nothing else can see: a WeakMap of every row would take most of the time of a load.

import { isObject } from './plain';

/** A constructor's result is what a subclass adds its fields to. */
class Given {
  constructor(object: object) {
    return object;
  }
}

class Copy extends Given {
  readonly #original: object;

  constructor(copy: object, original: object) {
    super(copy);
    this.#original = original;
  }

  static originalOf(copy: unknown): unknown {
    return isObject(copy) && #original in copy ? copy.#original : copy;
  }
}

/** Call once, on a fresh copy. */
export function setOriginal(copy: object, original: object): void {
  new Copy(copy, original);
}

/** What a part of a snapshot is a copy of. Anything else comes back as it is. */
export function originalOf(copy: unknown): unknown {
  return Copy.originalOf(copy);
}
