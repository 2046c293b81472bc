import { createStore, reducers } from '@crosstore/core';

export const isMenuOpen = createStore(false);
export const { toggle, close } = reducers(isMenuOpen, {
  toggle: (isOpen) => !isOpen,
  close: () => false,
});
