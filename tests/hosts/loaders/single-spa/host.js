// The root config has no Crosstore.
import { registerApplication, start, triggerAppChange } from 'single-spa';

const load = (name) => import(new URL(`/${name}/main.js`, location.href).href);

// A flag and not a route, because Chromium throttles 200 navigations in a row.
let isActive = true;
for (const name of ['react', 'vue']) {
  registerApplication({ name, app: () => load(name), activeWhen: () => isActive });
}
const activate = (next) => {
  isActive = next;
  return triggerAppChange();
};

start();
await activate(true);
await load('cart');
window.host = { mount: () => activate(true), unmount: () => activate(false) };
