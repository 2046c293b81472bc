// The host does not know the cart's owner. Each remote's `load` fetches it.
import { count } from '@crosstore/host-apps/contracts';

count.subscribe((value) => (document.title = `Count ${value}`));

const remotes = { react: import('react_app/mount'), vue: import('vue_app/mount') };
const stops = [];

async function mount() {
  for (const [name, remote] of Object.entries(remotes)) {
    stops.push((await remote).mount(document.querySelector(`#${name}`)));
  }
}

async function unmount() {
  for (const stop of stops.splice(0)) stop();
}

const started = location.search === '?unmounted' ? Promise.all(Object.values(remotes)) : mount();
started.then(() => (window.host = { mount, unmount }));
