import { render } from '@solidjs/testing-library';
import { createSignal, untrack } from 'solid-js';
import { hydrate } from 'solid-js/web';
import * as scenes from './scenes';
import { Boundary, flush, major } from './version';

export const driver = {
  major,

  async act(job) {
    await job();
    flush();
  },

  mount(name, props, onError) {
    const Scene = scenes[name];
    const [id, setId] = createSignal(props.id);
    let retry;
    const fallback = (error, reset) => {
      onError(major === 2 ? untrack(error) : error);
      retry = reset;
      return 'failed';
    };
    const { container, unmount } = render(() => (
      <Boundary fallback={fallback}>
        <Scene {...props} id={id()} />
      </Boundary>
    ));
    return { container, unmount, setProps: (changes) => setId(changes.id), retry: () => retry() };
  },

  hydrate(container, props) {
    // What Solid's hydration script sets up.
    globalThis._$HY = { events: [], completed: new WeakSet(), r: {} };
    return hydrate(() => <scenes.Reader {...props} />, container);
  },
};
