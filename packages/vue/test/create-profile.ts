import { createStore } from '@crosstore/core';

export const createProfile = (options?) =>
  createStore(
    {
      address: { city: 'London' },
      roles: ['reader'],
      todos: ['a', 'b'].map((text) => ({ id: text, text })),
    },
    { name: 'profile', ...options },
  );
