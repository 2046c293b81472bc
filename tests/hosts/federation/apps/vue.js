import { useStore } from '@crosstore/vue';
import { createApp, h } from 'vue';
import { count } from './contract.js';

const Counter = {
  setup() {
    const value = useStore(count);
    return () => h('button', { onClick: () => (value.value += 10) }, `Vue ${value.value}`);
  },
};

export const mount = (element) => createApp(Counter).mount(element);
