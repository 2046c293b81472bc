import { createStore, shared } from '@crosstore/core';

export const theme = shared('shop/theme@1', () => createStore('light'));
