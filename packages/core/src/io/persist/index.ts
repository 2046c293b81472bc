export type { PersistStatus } from './jobs';
export type { PersistOptions } from './options';
export { persist, type Persistence } from './persist';
export type { PersistStorage } from '../../external/storage';
