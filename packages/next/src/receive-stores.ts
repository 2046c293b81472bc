'use client';

import type { Readable } from '@crosstore/core';
import { hydrateStores } from '@crosstore/core/hydrate';
import * as React from 'react';
import { requireScope } from './require-scope';

type Stores = Record<string, Readable<unknown>>;

interface Payload {
  text: string;
  /** The same object in all payloads of one response. */
  response: object;
}

interface ReceiveStoresProps {
  stores: Stores;
  payload: Payload;
  children?: React.ReactNode;
}

const hydrations = /* @__PURE__ */ new WeakMap<Payload, Promise<void>>();
/** The responses that made the document. A part of one may be shown long after the page has started. */
const startUpResponses = /* @__PURE__ */ new WeakSet<object>();

const subscribeToNothing = () => (): void => {};

/** The client's half of `HydrateStores`. Its children first render with the payload's values. */
export function ReceiveStores({ stores, payload, children }: ReceiveStoresProps): React.ReactNode {
  const isHydrating = React.useSyncExternalStore(
    subscribeToNothing,
    () => false,
    () => true,
  );
  if (typeof document === 'undefined') {
    requireScope();
    hydrateStores(stores, payload.text);
  } else {
    if (isHydrating) startUpResponses.add(payload.response);
    React.use(hydrateAfterRender(stores, payload));
  }
  return children;
}

/** A write during a render would update other components, which React forbids. An effect is too late. */
function hydrateAfterRender(stores: Stores, payload: Payload): Promise<void> {
  let done = hydrations.get(payload);
  if (!done) {
    const replace = !startUpResponses.has(payload.response);
    done = Promise.resolve().then(() => hydrateStores(stores, payload.text, { replace }));
    hydrations.set(payload, done);
  }
  return done;
}
