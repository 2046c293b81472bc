import { mountVue } from '@crosstore/host-apps/vue';

export const mount = (element) => mountVue(element, () => import('cart_app/model'));
