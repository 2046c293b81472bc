import { markHydration } from '@crosstore/svelte';
import { hydrate } from 'svelte';
import { island } from '../island.js';
import Page from './Page.svelte';

export const { start, texts } = island('svelte', (target, props) => {
  markHydration();
  hydrate(Page, { target, props });
});
