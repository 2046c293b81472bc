import type { Readable } from '@crosstore/core';

export type Stores = Record<string, Readable<unknown>>;

/** What a server's `HydrateStores` gives the browser. */
export interface Payload {
  /** From `dehydrateStores`. */
  text: string;
  /** The same object in all payloads of one response. */
  response: object;
  /** It was prerendered or cached, so it holds a page's data and no visitor's. */
  isForAll: boolean;
  /** The stores that may be at their initial value only because the visitor's cookies were hidden. */
  blank?: string[] | undefined;
}

type Entries = Record<string, { status?: string; unchanged?: boolean }>;

/** The entries of the stores that the request wrote or loaded. */
export function changesIn(text: string): [name: string, entry: Entries[string]][] {
  const { stores }: { stores: Entries } = JSON.parse(text);
  return Object.entries(stores).filter(([, entry]) => !entry.unchanged);
}

/** The text with these stores alone. It has no id, so they take it even if they have before. */
export function onlyStores(text: string, names: string[]): string {
  const stores = Object.fromEntries(changesIn(text).filter(([name]) => names.includes(name)));
  return JSON.stringify({ ...JSON.parse(text), id: undefined, stores });
}

export function withoutStores(text: string, names: string[]): string {
  if (!names.length) return text;
  const payload: { stores: Entries } = JSON.parse(text);
  for (const name of names) delete payload.stores[name];
  return JSON.stringify(payload);
}
