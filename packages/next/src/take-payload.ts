// A prerendered or cached payload is the same for all visitors and on every visit. So it may put back
// its page's data in place of another such page's, and never in place of a visitor's.

import type { Readable } from '@crosstore/core';
import { hydrateStores } from '@crosstore/core/hydrate';
import { changesIn, onlyStores, withoutStores, type Payload, type Stores } from './payload';

/** For each store that was last sent data meant for all visitors, the text that held it. */
const pageData = /* @__PURE__ */ new WeakMap<Readable<unknown>, string>();
const shownTexts = /* @__PURE__ */ new Set<string>();

/** Call once for each payload, before its part of the page renders. */
export function takePayload(stores: Stores, payload: Payload, replace: boolean): void {
  const { text, blank = [] } = payload;
  const visitorsOwn = blank.filter((name) => !pageData.has(stores[name]!));
  hydrateStores(stores, replace ? withoutStores(text, visitorsOwn) : text, { replace });
  // Stores skip a text that they have had, and then `showPayload` decides.
  if (shownTexts.has(text)) return;
  const taken = namesIn(stores, text).filter((name) => !visitorsOwn.includes(name));
  noteSource(stores, payload, taken);
}

/** Call whenever a payload's part of the page comes into view. */
export function showPayload(stores: Stores, payload: Payload): void {
  const { text, isForAll } = payload;
  if (!isForAll) return;
  if (!shownTexts.has(text)) return void shownTexts.add(text);
  const names = namesIn(stores, text).filter((name) => {
    const source = pageData.get(stores[name]!);
    return source && source !== text;
  });
  if (!names.length) return;
  hydrateStores(stores, onlyStores(text, names), { replace: true });
  noteSource(stores, payload, names);
}

function noteSource(stores: Stores, { text, isForAll }: Payload, names: string[]): void {
  for (const name of names) {
    if (isForAll) pageData.set(stores[name]!, text);
    else pageData.delete(stores[name]!);
  }
}

function namesIn(stores: Stores, text: string): string[] {
  return changesIn(text).flatMap(([name]) => (Object.hasOwn(stores, name) ? [name] : []));
}
