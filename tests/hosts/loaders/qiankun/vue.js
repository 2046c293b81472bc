import { mountVue } from '../apps/vue.js';

let stop;

export const bootstrap = async () => {};
export const mount = async ({ container }) => (stop = mountVue(container.querySelector('main')));
export const unmount = async () => (stop = void stop());
