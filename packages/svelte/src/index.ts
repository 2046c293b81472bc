export { markHydration } from './hydration';
export { useStore, type SvelteReadable, type SvelteWritable } from './use-store';
