export default function proofRules(_options, nuxt) {
  nuxt.options.routeRules = nuxt.options.nitro.routeRules = {
    '/proof/cached-page': { swr: 600 },
    ...Object.fromEntries([...'abc'].map((each) => [`/proof/static/${each}`, { prerender: true }])),
  };
}
