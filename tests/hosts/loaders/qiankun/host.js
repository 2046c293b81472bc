import { loadMicroApp } from 'qiankun';

async function load(name) {
  const app = loadMicroApp({ name, entry: `/${name}/index.html`, container: `#${name}` });
  await app.mountPromise;
  return app;
}

const apps = [await load('react'), await load('vue')];
// Every test runs after the app that made the stores has gone.
await (await load('cart')).unmount();

window.host = {
  mount: () => Promise.all(apps.map((app) => app.mount())),
  unmount: () => Promise.all(apps.map((app) => app.unmount())),
};
