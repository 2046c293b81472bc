// All that the apps have in common. Each bundles this folder, and Crosstore with it.
export * from './actions';
export * from './cart';
export * from './money';
export * from './origins';
export * from './prices';
export * from './stores';
export type * from './types';
