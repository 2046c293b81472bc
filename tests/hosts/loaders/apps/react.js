import { useStore } from '@crosstore/react';
import { createElement as h } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { cartContract, count, settings } from './contracts.js';
import { startServices } from './services.js';

function App({ cart }) {
  const total = useStore(cart, (lines) => lines.reduce((sum, line) => sum + line.quantity, 0));
  return h(
    'p',
    null,
    h('button', { onClick: () => cart.actions.add('tea') }, `React cart ${total}`),
    h('button', { onClick: () => count.update((n) => n + 1) }, `React count ${useStore(count)}`),
    h('button', { onClick: () => settings.actions.setTheme('dark') }, 'Dark'),
    h('output', null, useStore(settings)),
  );
}

/** Returns the function that unmounts. */
export function mountReact(element, load) {
  const cart = cartContract(load);
  const stop = startServices('react', cart);
  const root = createRoot(element);
  flushSync(() => root.render(h(App, { cart })));
  return () => {
    root.unmount();
    stop();
  };
}
