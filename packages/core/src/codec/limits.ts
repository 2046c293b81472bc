import { isMap, isSet } from '../data/kind';
import { isObject, isPlainObject, isOpaque } from '../data/plain';

/** 64 Mi UTF-16 code units. A literal, since bundlers keep arithmetic that nothing uses. */
export const MAX_TEXT_LENGTH = 67_108_864;
export const MAX_NESTING = 500;
/** Reading recurses along each reference, and a fresh page has stack for fewer than a warm one. */
export const MAX_CHAIN = 1000;
/** A few bytes can declare a sparse array of billions, and each later walk would pay for it. */
const MAX_ARRAY_SLOTS = 33_554_432;

export function checkLength(text: string): void {
  if (text.length > MAX_TEXT_LENGTH) {
    throw new Error(
      `its text has ${text.length} characters, and the limit is ${MAX_TEXT_LENGTH}. Split it over several stores.`,
    );
  }
}

export function tooDeep(): Error {
  return new Error(`it is nested more than ${MAX_NESTING} levels deep. Flatten it.`);
}

/** Refuses a value that is nested too deep or whose arrays are too long. Linear, cycles included. */
export function checkShape(root: unknown): void {
  const seen = new Set<unknown>([root]);
  let slots = 0;
  let level = isObject(root) ? [root] : [];
  for (let depth = 1; level.length; depth++) {
    if (depth > MAX_NESTING) throw tooDeep();
    const below: object[] = [];
    for (const container of level) {
      if (Array.isArray(container) && (slots += container.length) > MAX_ARRAY_SLOTS) {
        throw new Error(
          `its arrays have more than ${MAX_ARRAY_SLOTS} items in all. Split it over several stores.`,
        );
      }
      for (const child of childrenOf(container)) {
        if (isObject(child) && !seen.has(child)) {
          seen.add(child);
          below.push(child);
        }
      }
    }
    level = below;
  }
}

/** Refuses a value that could be written, but not read. It walks in the order that reading does. */
export function checkReadable(root: unknown, standIns: Map<unknown, object>): void {
  const seen = new Set<unknown>();
  const unfinished = new Set<unknown>();
  const visit = (value: unknown, depth: number): void => {
    if (!isObject(value)) return;
    if (unfinished.has(value)) {
      const what = isPlainObject(value) ? 'an object with a __proto__ key' : value.constructor.name;
      throw new Error(`the data of ${what} leads back to itself. Refer to it by an id instead.`);
    }
    if (seen.has(value)) return;
    seen.add(value);
    if (depth > MAX_CHAIN) {
      throw new Error(`more than ${MAX_CHAIN} of its objects form a chain. Link them by id.`);
    }
    const standIn = standIns.get(value);
    if (standIn) {
      unfinished.add(value);
      visit(standIn, depth + 1);
      unfinished.delete(value);
    } else if (needsMissingTemporal(value)) {
      throw new Error('it holds a Temporal value. Install the polyfill as globalThis.Temporal.');
    } else for (const child of childrenOf(value)) visit(child, depth + 1);
  };
  visit(root, 1);
}

/** devalue writes the values of any polyfill, and reads them with the global alone. */
function needsMissingTemporal(value: { [Symbol.toStringTag]?: string }): boolean {
  return !!value[Symbol.toStringTag]?.startsWith('Temporal.') && !('Temporal' in globalThis);
}

function childrenOf(container: object): Iterable<unknown> {
  if (isOpaque(container)) return [];
  if (Array.isArray(container) || isSet(container)) return container;
  if (isMap(container)) return [...container].flat();
  return ArrayBuffer.isView(container) ? [] : Object.values(container);
}
