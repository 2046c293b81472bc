export { fromVue } from './from-vue';
export { useMutable } from './use-mutable';
export { useStore } from './use-store';
