export { HydrateStores, type HydrateStoresProps } from './hydrate-stores';
