import { useStore } from '@crosstore/react';
import { createElement } from 'react';
import { createRoot } from 'react-dom/client';
import { count } from './contract.js';

function Counter() {
  const value = useStore(count);
  return createElement('button', { onClick: () => count.set(value + 1) }, `React ${value}`);
}

export const mount = (element) => createRoot(element).render(createElement(Counter));
