// Joins the project's stores module to server.ts and client.ts.

import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const FIRST_MIDDLEWARE = 'virtual:crosstore/first-middleware';
export const LAST_MIDDLEWARE = 'virtual:crosstore/last-middleware';
const STORES = 'virtual:crosstore/stores';

const ownFile = (name: string): string =>
  JSON.stringify(fileURLToPath(new URL(name, import.meta.url)));

const FIRST_CODE = `
import * as stores from '${STORES}';
import { createMiddleware } from ${ownFile('server.js')};
export const onRequest = createMiddleware(stores);`;

const MIDDLEWARE_CODE = new Map([
  [`\0${FIRST_MIDDLEWARE}`, FIRST_CODE],
  [`\0${LAST_MIDDLEWARE}`, `export { enterRoute as onRequest } from ${ownFile('server.js')};`],
]);

// The names share a module with the project's code, or with other integrations' scripts.
const START = `
import * as __crosstoreStores from '${STORES}';
import { hydratePages as __crosstoreHydrate } from ${ownFile('client.js')};
const __crosstoreHydrated = __crosstoreHydrate(__crosstoreStores);`;

export const BEFORE_HYDRATION = `${START}\nif (__crosstoreHydrated) await __crosstoreHydrated;`;

interface Context {
  resolve(path: string): Promise<{ id: string } | null>;
}

export function storesPlugin(root: string, stores: string): object {
  let storesId: string | undefined;
  async function findStores(context: Context): Promise<string> {
    storesId ??= (await context.resolve(resolve(root, stores)))?.id;
    if (storesId) return storesId;
    throw new Error(
      `Crosstore: there is no module "${stores}" in ${root}. Give crosstore() the path of the one that exports your stores.`,
    );
  }

  return {
    name: 'crosstore',
    resolveId(this: Context, id: string) {
      if (id === STORES) return findStores(this);
      if (MIDDLEWARE_CODE.has(`\0${id}`)) return `\0${id}`;
    },
    load: (id: string) => MIDDLEWARE_CODE.get(id),
    // So a <script> that imports the stores finds them hydrated, also on a page with no island.
    async transform(this: Context, code: string, id: string, options?: { ssr?: boolean }) {
      if (!options?.ssr && id === (await findStores(this)))
        return { code: code + START, map: null };
    },
  };
}
