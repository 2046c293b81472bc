export type { PersistOptions } from './options';
export { persistJson, type PersistJsonOptions } from './persist-json';
export { persist, type Persistence } from './persist';
export type { PersistStatus } from './reporter';
export type { PersistStorage } from './storage';
