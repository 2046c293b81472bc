import { react, solid, svelte, vue } from '../dist/server/renderers.js';
import { show } from '../src/stores.js';

const beforehand = (render) => async (stores, awaited) => {
  await awaited.settled();
  return titlesIn(await render({ stores, show }));
};
const midway = (render) => async (stores, awaited) =>
  titlesIn(await render({ stores, show, awaited }));

/** Each waits for a resource, before its render or in the middle, and gives what the stores read. */
export const renderers = {
  'React, to a string': beforehand(react.toString),
  'React, to a Node stream with Suspense': midway(react.toNodeStream),
  'React, to a web stream with Suspense': midway(react.toWebStream),
  'Vue, to a string with async setup': midway(vue.toString),
  'Vue, to a web stream with async setup': midway(vue.toWebStream),
  'Svelte, with the adapter': beforehand(svelte.toString),
  'Svelte, with a bare $store': beforehand(svelte.withoutAdapter),
  'Solid, to a string': beforehand(solid.toString),
  'Solid, to a string with Suspense': midway(solid.toStringAsync),
  'Solid, to a Node stream with Suspense': midway(solid.toNodeStream),
};

function titlesIn(html) {
  return [...html.matchAll(/<p [^>]*?title="([^"]*)"/g)].map(([, title]) =>
    title.replaceAll('&quot;', '"'),
  );
}
