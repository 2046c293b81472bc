import { defineConfig } from 'tsup';
import { library } from '../../tsup.base';

export default defineConfig({
  ...library,
  entry: {
    index: 'src/index.ts',
    adapter: 'src/adapter/index.ts',
    codec: 'src/codec/index.ts',
  },
});
