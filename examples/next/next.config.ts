import type { NextConfig } from 'next';

// Only because this folder lies within a repository that has another lockfile.
const config: NextConfig = { turbopack: { root: import.meta.dirname } };

export default config;
