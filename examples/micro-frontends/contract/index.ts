// All that the four apps have in common. Each bundles this folder, and Crosstore with it.
export * from './actions';
export * from './prices';
export * from './stores';
export type * from './types';
