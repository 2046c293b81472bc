export type { PersistOptions } from './options';
export { persistJson, type PersistJsonOptions } from './persist-json';
export { persist, type Persistence, type PersistStatus } from './persist';
export type { PersistStorage } from '../../external/storage';
