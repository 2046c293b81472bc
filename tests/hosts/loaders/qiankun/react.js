import { mountReact } from '../apps/react.js';

let stop;

export const bootstrap = async () => {};
export const mount = async ({ container }) => (stop = mountReact(container.querySelector('main')));
export const unmount = async () => (stop = void stop());
