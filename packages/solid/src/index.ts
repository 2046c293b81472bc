export { useSignal, type StoreSetter } from './use-signal';
export { useStore } from './use-store';
