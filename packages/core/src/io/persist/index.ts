export type { PersistStatus } from './jobs';
export type { PersistOptions } from './options';
export { persist, type Persistence } from './persist';
export { persistJson, type PersistJsonOptions } from './persist-json';
export type { PersistStorage } from '../../external/storage';
