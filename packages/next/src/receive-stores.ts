'use client';

import { hydrateStores } from '@crosstore/core/hydrate';
import * as React from 'react';
import type { Payload, Stores } from './payload';
import { requireScope } from './require-scope';
import { showPayload, takePayload } from './take-payload';

interface ReceiveStoresProps {
  stores: Stores;
  payload: Payload | undefined;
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
    if (payload) hydrateStores(stores, payload.text);
  } else if (payload) {
    if (isHydrating) startUpResponses.add(payload.response);
    React.use(hydrateAfterRender(stores, payload));
  }
  // As the first child its effect runs before those of inner payloads, which therefore win.
  const show = React.createElement(ShowPayload, { stores, payload });
  return React.createElement(React.Fragment, null, show, children);
}

/** A write during a render would update other components, which React forbids. An effect is too late. */
function hydrateAfterRender(stores: Stores, payload: Payload): Promise<void> {
  let done = hydrations.get(payload);
  if (!done) {
    const replace = !startUpResponses.has(payload.response);
    done = Promise.resolve().then(() => takePayload(stores, payload, replace));
    hydrations.set(payload, done);
  }
  return done;
}

/** An effect, because Next.js may show a page again without rendering it. */
function ShowPayload({ stores, payload }: ReceiveStoresProps): null {
  // A refresh brings the same text in a new object, and is no new visit.
  React.useLayoutEffect(() => payload && showPayload(stores, payload), [payload?.text]);
  return null;
}
