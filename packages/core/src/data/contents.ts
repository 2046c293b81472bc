import { childOf, dataKeysOf, putChild, removeChild } from './containers';
import { isDate, isSet } from './kind';
import { shallowEqual } from './shallow-equal';

/** What a container holds, one level deep. Arrays, Sets and Dates have no keys. */
export interface Contents {
  keys?: unknown[];
  values: unknown[];
}

export function contentsOf(container: object): Contents {
  if (isDate(container)) return { values: [+container] };
  if (Array.isArray(container) || isSet(container)) return { values: [...container] };
  const keys = dataKeysOf(container);
  return { keys, values: keys.map((key) => childOf(container, key)) };
}

export function mapContents(contents: Contents, change: (value: unknown) => unknown): Contents {
  return { ...contents, values: contents.values.map(change) };
}

export function sameContents(a: Contents, b: Contents): boolean {
  return shallowEqual(a.values, b.values) && shallowEqual(a.keys, b.keys);
}

/** Makes `container` hold `contents` and nothing else, in that order. */
export function refill<C extends object>(container: C, { keys, values }: Contents): C {
  if (keys) {
    const present = dataKeysOf(container);
    if (!shallowEqual(present, keys)) for (const key of present) removeChild(container, key);
    keys.forEach((key, index) => putChild(container, key, values[index]));
  } else if (Array.isArray(container)) {
    container.length = values.length;
    values.forEach((value, index) => (container[index] = value));
  } else if (isSet(container)) {
    container.clear();
    for (const value of values) container.add(value);
  } else {
    (container as Date).setTime(values[0] as number);
  }
  return container;
}
