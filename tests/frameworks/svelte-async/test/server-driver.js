import { render } from 'svelte/server';
import Page from './Page.svelte';

export const driver = {
  render: async ({ store }) => (await render(Page, { props: { store, gate: true } })).body,
};
