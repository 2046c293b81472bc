// Nuxt's own types would need Nuxt to build this package. These are the parts that it uses.

import type { Component } from 'vue';
import type { SharedPage } from './render-for-nobody';

export interface Nuxt {
  options: {
    rootDir: string;
    buildDir: string;
    serverDir: string;
    alias: Record<string, string>;
    extensions: string[];
    plugins: unknown[];
    build: { templates: unknown[] };
    vite: { optimizeDeps?: { include?: string[] } };
    crosstore?: { stores?: string };
  };
  hook(name: 'nitro:config', handler: (config: NitroConfig) => void): unknown;
}

interface NitroConfig {
  plugins?: unknown[];
  externals?: { inline?: unknown[] };
  rollupConfig?: { plugins?: unknown };
}

export interface NuxtApp {
  payload: { data: Record<string, unknown> };
  static: { data: Record<string, unknown> };
  vueApp: { _component: Component; provide(key: symbol, value: unknown): unknown };
  ssrContext?: { event: { context: { crosstore?: SharedPage } } };
  $router?: { afterEach(hook: (to: unknown, from: unknown, failure?: unknown) => void): unknown };
  hook(name: 'app:created' | 'app:rendered', handler: () => void): unknown;
}
