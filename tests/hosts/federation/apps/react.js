import { mountReact } from '@crosstore/host-apps/react';

export const mount = (element) => mountReact(element, () => import('cart_app/model'));
