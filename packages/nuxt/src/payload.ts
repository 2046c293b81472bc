import type { Readable } from '@crosstore/core';

export type Stores = Record<string, Readable<unknown>>;

/** In the payload's `data`, the only part that a navigation to a prerendered or cached page loads. */
export const PAYLOAD_KEY = 'crosstore:stores';
