import type { Readable } from '@crosstore/core';
import * as React from 'react';
import type { Payload } from './payload';
import { ReceiveStores } from './receive-stores';

export interface HydrateStoresProps {
  /** The stores that pages may send, by name. */
  stores: Record<string, Readable<unknown>>;
  /** The app's `pageProps`. Their `crosstore` is the text from `dehydrateStores`, if the page sent any. */
  pageProps: { crosstore?: string | undefined };
  /** The page. */
  children?: React.ReactNode;
}

const payloads = /* @__PURE__ */ new WeakMap<object, Payload>();

/**
 * For the Pages Router's `_app`: gives the stores the values that the page loaded on the server.
 * After a navigation, they replace the browser's.
 *
 * @example
 * <HydrateStores stores={stores} pageProps={pageProps}>
 *   <Component {...pageProps} />
 * </HydrateStores>
 */
export function HydrateStores({
  stores,
  pageProps,
  children,
}: HydrateStoresProps): React.ReactElement {
  return React.createElement(ReceiveStores, { stores, payload: payloadOf(pageProps) }, children);
}

function payloadOf(pageProps: HydrateStoresProps['pageProps']): Payload | undefined {
  const text = pageProps?.crosstore;
  if (text === undefined) return undefined;
  if (!payloads.has(pageProps)) {
    // This router loads a visitor's own page anew each time, so only a page for all can come again.
    payloads.set(pageProps, { text, response: pageProps, isForAll: true });
  }
  return payloads.get(pageProps);
}
