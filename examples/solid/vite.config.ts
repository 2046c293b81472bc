import solid from 'vite-plugin-solid';
import { defineConfig } from 'vite';

export default defineConfig({
  plugins: [solid()],
  preview: { host: '127.0.0.1', port: Number(process.env.PORT ?? 4177) },
});
