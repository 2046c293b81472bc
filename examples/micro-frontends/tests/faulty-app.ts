import type { Mount } from '../common/mount';
import { cart, customer } from '../contract';

/** Another team's bug: subscribers that throw whenever they are told of a change. */
export const mount: Mount = () => {
  for (const [name, store] of Object.entries({ cart, customer })) {
    let isSubscribed = false;
    store.subscribe(() => {
      if (isSubscribed) throw new Error(`A bug in a subscriber to ${name}`);
    });
    isSubscribed = true;
  }
  return () => {};
};
