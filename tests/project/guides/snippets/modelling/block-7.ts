import { createStore, mutable, opaque } from '@crosstore/core';

const player = opaque({ listeners: new Set<() => void>() });
const state = mutable(createStore({ track: 1, player }));

console.log(state.player === player); // true
