import { defineConfig } from 'tsup';
import { library } from '../../tsup.base';

export default defineConfig({
  ...library,
  // Deno and workerd find AsyncLocalStorage only under its `node:` name.
  removeNodeProtocol: false,
  entry: {
    index: 'src/index.ts',
    adapter: 'src/adapter/index.ts',
    persist: 'src/persist/index.ts',
    indexeddb: 'src/indexeddb/index.ts',
    draft: 'src/draft/index.ts',
    devtools: 'src/devtools/index.ts',
    codec: 'src/codec/index.ts',
    hydrate: 'src/hydrate/index.ts',
    server: 'src/server/index.ts',
    sync: 'src/sync/index.ts',
    yjs: 'src/yjs/index.ts',
  },
});
