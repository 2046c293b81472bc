// The text that passes from a server to its pages. docs/reference/server-rendering.md describes it.
// Cached pages hold payloads, so every earlier format is still read.

import { contractOf } from '../contracts/entry';
import { hasMethod } from '../data/kind';
import { messageOf } from '../data/message-of';
import { isObject, isPlainObject } from '../data/plain';
import { resourceOf, type ResourceStatus } from '../features/async/slots';
import type { GraphNode } from '../runtime/protocol';
import { requireNode } from '../runtime/store/handle';
import type { Readable } from '../runtime/store/types';
import { checkLength } from '../codec/limits';

const TAG = 'hydration';
/** Format 1 is the same, less `partial` entries. */
const FORMAT = 2;
const STATUSES: unknown[] = ['idle', 'loading', 'ready', 'error'];

export interface Entry {
  /** Encoded on its own, so that an app decodes only the stores that it asks for. */
  value: string;
  /** `value` is a list of `PathChange`s, and not the store's whole value. */
  partial?: boolean | undefined;
  /** `value` holds defaults, which replace nothing. These encoded `PathChange`s were made after them. */
  afterDefaults?: string | undefined;
  /** On a resource. */
  status?: ResourceStatus | undefined;
  /** On a ready resource: the fingerprint of the source that it was loaded for. */
  source?: string | undefined;
  /** On a contract: whether the server had an owner for it. */
  provided?: boolean | undefined;
  /** On a contract: the request left it alone, so this does not replace an earlier value. */
  unchanged?: boolean | undefined;
}

export interface Payload {
  /** On a payload of a request's changes. Two with equal contents have different ids. */
  id: string | undefined;
  entryFor(name: string): Entry | undefined;
}

/**
 * `stores` may be a whole module, as `import * as stores` gives it. Its other exports are skipped, and
 * so are its computed stores: the browser derives them, and they may throw or have no text form.
 */
export function namedNodes(
  stores: Record<string, Readable<unknown>>,
  feature: string,
): [name: string, node: GraphNode][] {
  if (!isObject(stores) || Symbol.iterator in stores || hasMethod(stores, 'subscribe')) {
    throw new TypeError(`Crosstore: ${feature}() takes stores by name. Pass { cart, user }.`);
  }
  const isModule = Reflect.get(stores, Symbol.toStringTag) === 'Module';
  return Object.entries(stores).flatMap(([name, store]): [string, GraphNode][] => {
    try {
      const node = requireNode(store, feature);
      const isDerived = node.compute && !node.write && !resourceOf(node) && !contractOf(node);
      return isModule && isDerived ? [] : [[name, node]];
    } catch {
      if (isModule) return [];
      throw new TypeError(
        `Crosstore: "${name}" is not a Crosstore store. Give ${feature}() only stores, or wrap it in fromExternal().`,
      );
    }
  });
}

export function entryError(name: string, problem: string, cause: unknown): Error {
  return new Error(`Crosstore: store "${name}" ${problem}: ${messageOf(cause)}`, { cause });
}

export function writePayload(entries: Map<string, Entry>, id: string | undefined): string {
  const stores = [...entries].map(([name, { value, ...rest }]) => [
    name,
    { ...rest, value: JSON.parse(value) },
  ]);
  const payload = { crosstore: TAG, format: FORMAT, id, stores: Object.fromEntries(stores) };
  // In JSON these can only stand inside a string, where the escape means the same.
  const text = JSON.stringify(payload).replace(
    /[<\u2028\u2029]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  try {
    checkLength(text);
  } catch (cause) {
    throw new Error('Crosstore: the stores are too large for one payload. Send fewer.', { cause });
  }
  return text;
}

export function readPayload(text: string): Payload {
  const payload = parse(text);
  if (!isPlainObject(payload) || payload.crosstore !== TAG) throw unreadable('lacks its tag');
  const { format, id, stores } = payload;
  if (typeof format === 'number' && format > FORMAT) {
    throw new Error(
      `Crosstore: the hydration payload has format ${format}, and this copy reads ${FORMAT}. Update Crosstore in the browser's bundle.`,
    );
  }
  if ((format !== 1 && format !== FORMAT) || !isPlainObject(stores)) throw unreadable('is damaged');
  if (id !== undefined && typeof id !== 'string') throw unreadable('is damaged');

  const entryFor = (name: string): Entry | undefined => {
    if (!Object.hasOwn(stores, name)) return undefined;
    const entry = stores[name];
    if (!isEntry(entry)) throw new Error('its entry is damaged. Pass the payload unchanged.');
    return { ...entry, value: JSON.stringify(entry.value) };
  };
  return { id, entryFor };
}

function parse(text: string): unknown {
  if (typeof text !== 'string') throw unreadable(`is ${text ? 'not text' : 'missing'}`);
  try {
    checkLength(text);
    return JSON.parse(text);
  } catch (error) {
    throw unreadable('is damaged', error);
  }
}

function isEntry(entry: unknown): entry is Omit<Entry, 'value'> & { value: unknown } {
  return (
    isPlainObject(entry) &&
    'value' in entry &&
    (entry.status === undefined || STATUSES.includes(entry.status))
  );
}

function unreadable(problem: string, cause?: unknown): Error {
  return new Error(
    `Crosstore: the hydration payload ${problem}. Give hydrateStores() the text from dehydrateStores(), unchanged.`,
    { cause },
  );
}
