import { mount as mountComponent, unmount } from 'svelte';
import type { Mount } from '../../../common/mount';
import Checkout from './Checkout.svelte';

export const mount: Mount = (target) => {
  const component = mountComponent(Checkout, { target });
  return () => void unmount(component);
};
