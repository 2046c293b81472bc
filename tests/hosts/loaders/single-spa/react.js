import { mountReact } from '../apps/react.js';

let stop;

export const bootstrap = async () => {};
export const mount = async () => (stop = mountReact(document.querySelector('#react')));
export const unmount = async () => (stop = void stop());
