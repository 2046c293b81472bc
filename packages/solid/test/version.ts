import * as solid from 'solid-js';

// Solid exports no version, so its API has to tell.
export const major = 'Errored' in solid ? 2 : 1;

export const Boundary = major === 2 ? solid.Errored : solid.ErrorBoundary;

/** Solid 2 applies writes in a microtask. */
export const flush = major === 2 ? solid.flush : () => {};
