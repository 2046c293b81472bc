import { mount } from '@vue/test-utils';
import { createSSRApp, h, nextTick, onErrorCaptured, shallowReactive, version } from 'vue';
import List from './List.vue';
import Pair from './Pair.vue';
import Reader from './Reader.vue';
import Row from './Row.vue';
import Rows from './Rows.vue';

const scenes = { List, Pair, Reader, Row, Rows };

export const driver = {
  major: parseInt(version),

  async act(job) {
    await job();
    await nextTick();
  },

  mount(name, initial, onError) {
    const props = shallowReactive(initial);
    const wrapper = mount({
      setup() {
        onErrorCaptured((error) => (onError(error), false));
        return () => h('div', h(scenes[name], { ...props }));
      },
    });
    return {
      container: wrapper.element,
      setProps: (changes) => Object.assign(props, changes),
      unmount: () => wrapper.unmount(),
    };
  },

  hydrate(container, props) {
    const app = createSSRApp(Reader, props);
    app.mount(container);
    return () => app.unmount();
  },
};
