'use client';

// The modules import React as a namespace: a bundler may keep the named imports of one that it drops.
export { createStoreContext, type StoreProviderProps } from './create-store-context';
export { Subscribe, type SubscribeProps } from './subscribe';
export { useLocalStore } from './use-local-store';
export { useResource } from './use-resource';
export { useStore } from './use-store';
export { useStoreState } from './use-store-state';
