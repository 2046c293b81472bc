import { markHydration } from '@crosstore/svelte';
import { hydrate } from 'svelte';
import Details from './Details.svelte';

export function start(target: HTMLElement): void {
  markHydration();
  hydrate(Details, { target });
}
