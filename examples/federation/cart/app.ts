import { provide } from '@crosstore/core';
import { fromVue } from '@crosstore/vue';
import { cart } from '@shop/contracts';
import { createPinia } from 'pinia';
import { createApp } from 'vue';
import Cart from './Cart.vue';
import { useCart } from './store';

const pinia = createPinia();
const store = useCart(pinia);

provide(cart, { owner: 'cart', store: fromVue(() => store.lines), actions: { add: store.add } });

export function mount(element: Element): void {
  createApp(Cart).use(pinia).mount(element);
}
