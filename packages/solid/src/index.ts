export { useDeepStore, type DeepReadonly } from './use-deep-store';
export { useSignal, type StoreSetter } from './use-signal';
export { useStore } from './use-store';
