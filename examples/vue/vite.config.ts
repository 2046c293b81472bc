import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'vite';

export default defineConfig({
  plugins: [vue()],
  preview: { host: '127.0.0.1', port: Number(process.env.PORT ?? 4175) },
});
