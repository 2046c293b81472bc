// Mutative knows a Map or a Set by `instanceof`, and hands out one from another realm undrafted, so
// that an edit would reach the old state. It has no option for this. So from the moment that a recipe
// reads such a value until that recipe ends, `instanceof` is made to recognise it.

import { isForeign } from '../../data/kind';

const extended: object[] = [];

export function recogniseIfForeign(value: object): void {
  for (const type of [Map, Set]) {
    if (!isForeign(value, type.name) || Object.hasOwn(type, Symbol.hasInstance)) continue;
    extended.push(type);
    Object.defineProperty(type, Symbol.hasInstance, {
      configurable: true,
      // Subclasses inherit this method.
      value(this: { prototype: object }, other: object): boolean {
        return (
          Object.prototype.isPrototypeOf.call(this.prototype, other) ||
          (this === type && isForeign(other, type.name))
        );
      },
    });
  }
}

/** Runs `job`, and then takes back what `recogniseIfForeign` did during it. */
export function restoringInstanceof<T>(job: () => T): T {
  const { length } = extended;
  try {
    return job();
  } finally {
    for (const type of extended.splice(length)) Reflect.deleteProperty(type, Symbol.hasInstance);
  }
}
