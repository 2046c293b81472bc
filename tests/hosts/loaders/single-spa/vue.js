import { mountVue } from '../apps/vue.js';

let stop;

export const bootstrap = async () => {};
export const mount = async () => (stop = mountVue(document.querySelector('#vue')));
export const unmount = async () => (stop = void stop());
