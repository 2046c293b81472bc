import { autorun, createStore, mutable } from '@crosstore/core';

const state = mutable(createStore({ name: 'Ada', tags: ['maths'] }));

autorun(() => console.log(state.tags.length)); // 1
state.name = 'Ada Lovelace';
state.tags.push('engines'); // 2
