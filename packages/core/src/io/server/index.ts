export { dehydrateStores } from './dehydrate';
export { withScope } from './with-scope';
