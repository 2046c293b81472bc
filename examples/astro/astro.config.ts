import node from '@astrojs/node';
import react from '@astrojs/react';
import vue from '@astrojs/vue';
import crosstore from '@crosstore/astro';
import { defineConfig } from 'astro/config';

export default defineConfig({
  output: 'server',
  adapter: node({ mode: 'standalone' }),
  integrations: [crosstore({ stores: './src/stores' }), react(), vue()],
  server: { host: '127.0.0.1' },
  // Astro checks a form's origin against this.
  security: { allowedDomains: [{ hostname: '127.0.0.1' }, { hostname: 'localhost' }] },
});
