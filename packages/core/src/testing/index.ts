export { resetShared } from './reset-shared';
