import type { Readable } from '@crosstore/core';
import { dehydrateStores, withScope } from '@crosstore/core/server';
import * as React from 'react';
import { currentRender } from './current-render';
import { changesIn, type Payload, type Stores } from './payload';
import { ReceiveStores } from './receive-stores';
import { requireScope } from './require-scope';

export interface HydrateStoresProps {
  /** The stores to send, by name. Those that this request has not written or loaded are left out. */
  stores: Record<string, Readable<unknown>>;
  /**
   * The same object, exported again by a `'use client'` file. Next.js bundles a module apart for
   * server and client components, and this is how a server component can name the client's copy.
   */
  clientStores: Record<string, Readable<unknown>>;
  /** The components that show the stores. */
  children?: React.ReactNode;
}

const currentResponse = /* @__PURE__ */ React.cache((): object => ({}));

/**
 * A server component that gives client components the values that this request wrote or loaded.
 * After a navigation or a server action, they replace the page's.
 *
 * @example
 * cart.set(await loadCart());
 * return (
 *   <HydrateStores stores={stores} clientStores={clientStores}>
 *     <Cart />
 *   </HydrateStores>
 * );
 */
export function HydrateStores({
  stores,
  clientStores,
  children,
}: HydrateStoresProps): React.ReactElement {
  requireScope();
  if (!isFromClientFile(clientStores)) {
    throw new TypeError(
      "Crosstore: <HydrateStores> needs clientStores from a 'use client' file. Write there: export { stores as clientStores } from './stores'.",
    );
  }
  const text = dehydrateStores(stores, { changedOnly: true });
  const render = currentRender();
  const payload: Payload = { text, response: currentResponse(), isForAll: render.isForAll() };
  if (render.hidesVisitor()) payload.blank = storesAtInitialValue(stores, text);
  return React.createElement(ReceiveStores, { stores: clientStores, payload }, children);
}

function storesAtInitialValue(stores: Stores, text: string): string[] {
  return changesIn(text).flatMap(([name, { status }]) => {
    const dehydrate = (): string => dehydrateStores({ [name]: stores[name]! });
    // A resource has a status, and would load again in the new scope.
    return !status && dehydrate() === withScope(dehydrate) ? [name] : [];
  });
}

function isFromClientFile(value: unknown): boolean {
  const { $$typeof }: { $$typeof?: symbol } = value ?? {};
  return $$typeof === Symbol.for('react.client.reference');
}
