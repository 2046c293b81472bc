import { driver as legacyDriver, hydrate, mount } from '../driver';
import Guarded from './Guarded.svelte';
import List from './List.svelte';
import Pair from './Pair.svelte';
import Reader from './Reader.svelte';
import Row from './Row.svelte';
import Rows from './Rows.svelte';

const scenes = { List, Pair, Reader, Row, Rows };

/** Reads through `.current`. */
export const driver = {
  ...legacyDriver,
  hydrate: (target, props) => hydrate(Reader, target, props),

  mount(name, props, onError) {
    let retry;
    const onerror = (error, reset) => {
      onError(error);
      retry = reset;
    };
    return { ...mount(Guarded, { Scene: scenes[name], onerror, ...props }), retry: () => retry() };
  },
};
