import next from 'next/package.json';

const isCached = !!process.env.CACHE_COMPONENTS;
// One process prerenders all pages, so they would see each other's writes.
const experimental = { cpus: 1 };

// Next.js 15 has `use cache`, but no Cache Components.
export default next.version.startsWith('15.')
  ? { experimental: { ...experimental, ...(isCached && { useCache: true }) } }
  : { experimental, cacheComponents: isCached };
