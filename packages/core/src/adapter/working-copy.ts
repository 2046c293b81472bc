import { shallowCopy } from '../data/containers';
import { contentsOf, mapContents, refill, sameContents, type Contents } from '../data/contents';
import { kindOf } from '../data/kind';
import { isObject, same } from '../data/plain';
import { resolve, untrack } from '../runtime/graph/runtime';
import { findNode } from '../runtime/store/handle';
import type { Readable } from '../runtime/store/types';
import type { Settable } from './setter';

export interface WorkingCopy<T> {
  /** What to hand to the framework in place of the store's `value`. */
  show(value: T): T;
  /** Writes what the framework handed back, as an immutable update. Returns what it wrote. */
  write(edited: T): T;
}

/** What an object that the framework holds stands for, and what both held when it was handed out. */
interface Baseline {
  original: object;
  originalContents: Contents;
  shownContents: Contents;
}

/**
 * For a framework that writes by editing a value in place and handing it back. Each edit is taken
 * back and made again on fresh copies, so untouched branches keep their identity and earlier values
 * their content.
 *
 * The framework gets a private copy of what has methods that edit: class instances that are only
 * data, and the arrays, Maps, Sets and Dates at the top of the value. So too of what is frozen. Other
 * plain objects are handed out as they are, because `<select>` finds its option by identity.
 *
 * @example
 * const copy = createWorkingCopy(form, () => form);
 * const shown = copy.show(form.get());
 * shown.address.city = 'Oslo';
 * copy.write(shown);
 */
export function createWorkingCopy<T>(
  store: Settable<T>,
  source: () => Readable<T>,
): WorkingCopy<T> {
  let shownByOriginal = new WeakMap<object, object>();
  let baselines = new WeakMap<object, Baseline>();
  let editSeen = 0;

  /** After somebody else's edit in place, no record can be trusted. */
  function forgetIfEdited(): void {
    const lastEdit = resolve(findNode(source())!).editedAt;
    if (lastEdit === editSeen) return;
    editSeen = lastEdit;
    shownByOriginal = new WeakMap();
    baselines = new WeakMap();
  }

  /** Collections are copied in the top `levels` levels of `value`. Inside an instance, all is. */
  function show(value: unknown, levels: number): unknown {
    const kind = kindOf(value);
    if (kind === 'leaf') return value;
    const original = value as object;
    let shown = shownByOriginal.get(original);
    if (shown) return shown;

    if (kind === 'instance') {
      if (levels !== Infinity && !isOnlyData(original)) return original;
      levels = Infinity;
    }
    const isPrivate =
      (kind === 'object' ? levels === Infinity : levels > 0) || !Object.isExtensible(original);
    shown = isPrivate ? shallowCopy(original) : original;
    shownByOriginal.set(original, shown);

    const originalContents = contentsOf(original);
    const shownContents = mapContents(originalContents, (child) => show(child, levels - 1));
    if (!sameContents(originalContents, shownContents)) {
      shown = refill(isPrivate ? shown : shallowCopy(original), shownContents);
      shownByOriginal.set(original, shown);
    }
    baselines.set(shown, { original, originalContents, shownContents });
    return shown;
  }

  function write(edited: T): T {
    const current = untrack(source().get);
    forgetIfEdited();
    const results = new Map<unknown, unknown>();
    let mayHideEdit = false;

    const toImmutable = (value: unknown, isKnownData?: boolean): unknown => {
      if (results.has(value)) return results.get(value);
      const kind = kindOf(value);
      const shown = value as object;
      // An instance that is not our copy may have changed by itself.
      const isOriginal = kind === 'instance' && (baselines.get(shown)?.original ?? shown) === shown;
      if (kind === 'leaf' || (isOriginal && !(isKnownData ||= isOnlyData(shown)))) {
        mayHideEdit ||= isObject(value);
        return value;
      }
      const contents = contentsOf(shown);
      // An object that the framework brought along goes into the store as it is.
      const baseline = baselines.get(shown) ?? {
        original: shown,
        originalContents: contents,
        shownContents: contents,
      };
      results.set(shown, baseline.original);

      const next = mapContents(contents, (child) => toImmutable(child, isKnownData));
      if (!sameContents(next, baseline.originalContents)) {
        results.set(shown, refill(shallowCopy(shown), next));
      } else if (!baselines.has(shown)) {
        baselines.set(shown, baseline);
        shownByOriginal.set(shown, shown);
      }
      if (!sameContents(contents, baseline.shownContents)) refill(shown, baseline.shownContents);
      return results.get(shown);
    };

    const next = toImmutable(edited) as T;
    // What cannot be copied, such as a #private field, can only have been edited in place.
    if (mayHideEdit || !same(next, current)) store.set(next);
    return next;
  }

  return {
    show(value) {
      forgetIfEdited();
      return show(value, 2) as T;
    },
    write,
  };
}

/**
 * An instance that holds a function or a socket, or that shows no fields, is a live object: a
 * copy of it would not work, and putting back its old fields would break it.
 */
function isOnlyData(instance: object): boolean {
  const found = new Set<unknown>([instance]);
  for (const value of found) {
    if (kindOf(value) !== 'leaf') {
      for (const child of contentsOf(value as object).values) found.add(child);
    } else if (Object(value) === value) return false;
  }
  return found.size > 1;
}
