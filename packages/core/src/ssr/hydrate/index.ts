export { hydrateStores, type HydrateOptions } from './hydrate-stores';
