export default defineNuxtConfig({
  modules: ['@crosstore/nuxt'],
  crosstore: { stores: '#shared/stores' },

  compatibilityDate: '2026-01-01',
  telemetry: false,
  devtools: { enabled: false },
  css: ['~/assets/style.css'],
  app: {
    head: {
      title: 'Leaf & Kettle',
      htmlAttrs: { lang: 'en' },
      link: [{ rel: 'icon', href: 'data:,' }],
    },
  },
});
