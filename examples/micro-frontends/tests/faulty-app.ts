import { cart, details, discount, type Mount } from '../contract';

/** Another team's bug: subscribers that throw at every change. */
export const mount: Mount = () => {
  for (const [name, store] of Object.entries({ cart, details, discount })) {
    let isSubscribed = false;
    store.subscribe(() => {
      if (isSubscribed) throw new Error(`A bug in a subscriber to ${name}`);
    });
    isSubscribed = true;
  }
  return () => {};
};
