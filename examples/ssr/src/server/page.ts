import { dehydrateStores, withScope } from '@crosstore/core/server';
import type { Api } from '../api';
import * as react from '../islands/react/server';
import * as solid from '../islands/solid/server';
import * as svelte from '../islands/svelte/server';
import * as vue from '../islands/vue/server';
import { account, api, sent } from '../stores';

/** Fills the template's slots for one visitor. Other requests run during each `await`. */
export function renderPage(template: string, client: Api): Promise<string> {
  return withScope(async () => {
    api.set(client);
    // After a failure the page says so, and the browser tries again.
    await account.settled().catch(console.error);

    const slots: Record<string, string> = {
      head: solid.head(),
      overview: solid.render(),
      filters: await vue.render(),
      orders: react.render(),
      details: svelte.render(),
      stores: `<script id="stores" type="application/json">${dehydrateStores(sent)}</script>`,
    };
    return template.replace(/<!--slot:(\w+)-->/g, (_, slot: string) => slots[slot]!);
  });
}
