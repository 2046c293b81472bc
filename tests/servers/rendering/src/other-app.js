export { hydrateStores } from '@crosstore/core/hydrate';
export { page } from './page-stores.js';
