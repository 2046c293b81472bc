export { HydrateStores } from './hydrate-page';
