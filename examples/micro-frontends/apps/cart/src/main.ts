import { createApp } from 'vue';
import type { Mount } from '../../../common/mount';
import Cart from './Cart.vue';

export const mount: Mount = (target) => {
  const app = createApp(Cart);
  app.mount(target);
  return () => app.unmount();
};
