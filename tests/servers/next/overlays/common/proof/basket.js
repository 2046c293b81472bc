import { createStore, shared } from '@crosstore/core';

/** A visitor's own, which middleware and the like write from a cookie. */
export const basket = shared('proof/basket', () => createStore([]));
