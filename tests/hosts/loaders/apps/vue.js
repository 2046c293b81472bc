import { useStore } from '@crosstore/vue';
import { createApp, h } from 'vue';
import { cartContract, count, settings } from './contracts.js';
import { startServices } from './services.js';

const App = {
  props: ['cart'],
  setup({ cart }) {
    const total = useStore(cart, (lines) => lines.reduce((sum, line) => sum + line.quantity, 0));
    const clicks = useStore(count);
    const summary = useStore(settings);
    return () =>
      h('p', [
        h('button', { onClick: () => cart.actions.add('jam') }, `Vue cart ${total.value}`),
        h('button', { onClick: () => (clicks.value += 10) }, `Vue count ${clicks.value}`),
        h('button', { onClick: () => settings.actions.setPage(2) }, 'Page 2'),
        h('output', summary.value),
      ]);
  },
};

/** Returns the function that unmounts. */
export function mountVue(element, load) {
  const cart = cartContract(load);
  const stop = startServices('vue', cart);
  const app = createApp(App, { cart });
  app.mount(element);
  return () => {
    app.unmount();
    stop();
  };
}
