export type { Compatible } from './compatible';
export { resetShared } from './reset-shared';
