export default function proofRules(_options, nuxt) {
  nuxt.options.routeRules = nuxt.options.nitro.routeRules = {
    '/proof/cached/isr': { isr: 600 },
    '/proof/cached/swr': { swr: 600 },
    '/proof/cached/cache': { cache: { maxAge: 600 } },
    '/proof/cached/headers-only': { cache: { maxAge: 600, headersOnly: true } },
    '/proof/cached/header-rule': { headers: { 'cdn-cache-control': 'max-age=600' } },
    '/proof/cached/opt-out': { headers: { 'cache-control': 's-maxage=600' } },
    '/proof/cached/context': { isr: 600 },
    '/proof/missing/**': { isr: 600 },
    '/proof/url': { prerender: true },
    '/proof/isr-api': { isr: 600 },
    ...Object.fromEntries([...'abc'].map((each) => [`/proof/static/${each}`, { prerender: true }])),
  };
}
