// Each renderer takes `{ stores, show, awaited? }` and gives HTML with a `<p title>` for each store.
// Given `awaited`, a resource, it waits for that in the middle of the render.

export * as react from './react/server.jsx';
export * as solid from './solid/server.jsx';
export * as svelte from './svelte/server.js';
export * as vue from './vue/server.js';
