import type { NextConfig } from 'next';

const config: NextConfig = {
  cacheComponents: !!process.env.CACHE_COMPONENTS,
  // One process prerenders all pages, so they would see each other's writes.
  experimental: { cpus: 1 },
};

export default config;
