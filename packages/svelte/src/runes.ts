import * as stores from 'svelte/store';

/** One of Svelte 5's bridges to runes. Svelte 4 has none, and would refuse an import by name. */
export function runesBridge<Name extends 'fromStore' | 'toStore'>(
  name: Name,
): (typeof stores)[Name] | undefined {
  return Reflect.get(stores, name);
}
