/** @type {import('../../../support/integration-suite/src/proof-app.js').Framework} */
export const astro = {
  name: 'astro',
  stores: 'src/stores.ts',
  summary: ['src/proof/Summary.vue', './stores.ts'],
  latest: ['astro', '@astrojs/node', '@astrojs/react', '@astrojs/vue'],
  setUp: /crosstore\(.*?\), /,
  // Without the flag, Astro 7 may move the server to the background, where it outlives the test.
  dev: 'npm run dev -- --port $PORT --ignore-lock',
  isHydrated: () => !document.querySelector('astro-island[ssr], html[data-astro-transition]'),
};
