import react from '@vitejs/plugin-react';
import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'vite';

export default defineConfig({
  appType: 'mpa',
  plugins: [react(), vue()],
  build: { rolldownOptions: { input: ['index.html', 'react/index.html', 'vue/index.html'] } },
});
