/** @type {import('../../../support/integration-suite/src/proof-app.js').Framework} */
export const nuxt = {
  name: 'nuxt',
  stores: 'shared/stores.ts',
  summary: ['app/components/ProofSummary.vue', '#shared/proof/stores'],
  latest: ['nuxt'],
  setUp: /modules: .*\n.*crosstore: .*/,
  dev: 'npm run dev -- --port $PORT',
  isHydrated: () => globalThis.useNuxtApp?.().isHydrating === false,
};
