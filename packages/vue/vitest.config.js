import { adapterConfig } from '@crosstore/adapter-suite/config';
import vue from '@vitejs/plugin-vue';

export default adapterConfig({
  adapter: new URL('.', import.meta.url),
  major: 3,
  framework: ['vue'],
  plugins: () => [vue()],
});
