export { hydrateStores } from './hydrate-stores';
