import { markHydration } from '@crosstore/svelte';
import { render } from '@testing-library/svelte';
import * as svelte from 'svelte';
import List from './legacy/List.svelte';
import Pair from './legacy/Pair.svelte';
import Reader from './legacy/Reader.svelte';
import Row from './legacy/Row.svelte';
import Rows from './legacy/Rows.svelte';
import { major } from './version';

const scenes = { List, Pair, Reader, Row, Rows };

export function mount(Component, props) {
  const target = document.body.appendChild(document.createElement('div'));
  const { rerender, unmount } = render(Component, { props, target });
  return { container: target, setProps: rerender, unmount };
}

export function hydrate(Component, target, props) {
  markHydration();
  return hydrateUnmarked(Component, target, props);
}

export function hydrateUnmarked(Component, target, props) {
  if (major === 4) {
    const component = new Component({ target, props, hydrate: true });
    return () => component.$destroy();
  }
  const component = svelte.hydrate(Component, { target, props });
  return () => svelte.unmount(component);
}

/** Reads through `$store`, in the syntax that Svelte 4 and 5 share. */
export const driver = {
  major,
  mount: (name, props) => mount(scenes[name], props),
  hydrate: (target, props) => hydrate(Reader, target, props),

  async act(job) {
    await job();
    await svelte.tick();
  },
};
