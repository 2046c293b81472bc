// An app, as `alpha`, `beta` or `gamma`: its copy of the library, and code of its own that uses a store.
import * as core from '@crosstore/core';

const name = /(\w+)\.js/.exec(import.meta.url)[1];

globalThis[name] = {
  ...core,
  run: (method, ...args) => method(...args),
  follow: (source, target) => source.subscribe((value) => target.set(value)),
  wrap: (store) => (value) => store.set(value),
  fail() {
    throw new Error('Out of order');
  },
};
