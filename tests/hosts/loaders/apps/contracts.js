import { contract, createStore, shared } from '@crosstore/core';

/** `load` is for a host that leaves it to the apps to fetch the owner. */
export const cartContract = (load) => contract('shop/cart@1', { fallback: [], load });

export const settings = contract('shop/settings@1', { fallback: 'No settings' });

export const count = shared('count', () => createStore(0));

/** What the apps tell the tests. */
export const probe = shared('probe', () => ({
  copiesOfCore: new Set(),
  cartHasSubscribers: false,
  calls: [],
  storesOfMounts: [],
}));
probe.copiesOfCore.add(createStore);
