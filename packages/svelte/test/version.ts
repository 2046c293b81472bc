import * as svelte from 'svelte';

// `svelte/compiler` knows its version, but it is the runtime that must be asked.
export const major = 'hydrate' in svelte ? 5 : 4;
