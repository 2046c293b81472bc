// `next build` runs no instrumentation.ts, but it loads pages/_app, which imports this.

import { scopePrerenderedPages } from './prerendered-pages';

if (process.env.NEXT_PHASE === 'phase-production-build') scopePrerenderedPages();

export { HydrateStores, type HydrateStoresProps } from './hydrate-page';
