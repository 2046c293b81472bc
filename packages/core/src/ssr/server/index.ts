export { dehydrateStores, type DehydrateOptions } from './dehydrate';
export { reportUnscopedWrites } from './report-unscoped-writes';
export { withScope } from './with-scope';
