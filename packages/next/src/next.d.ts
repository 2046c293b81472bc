// What this package uses of Next.js, so that it builds without it. tests/servers/next checks the
// source against the real declarations.

declare module 'next/headers.js' {
  export function headers(): Promise<unknown>;
}

declare module 'next/headers' {
  export * from 'next/headers.js';
}

declare module 'next/dist/server/app-render/work-async-storage.external.js' {
  export const workAsyncStorage: import('node:async_hooks').AsyncLocalStorage<{
    forceStatic?: boolean;
  }>;
}

declare module 'next/dist/server/app-render/work-unit-async-storage.external.js' {
  export const workUnitAsyncStorage: import('node:async_hooks').AsyncLocalStorage<{ type: string }>;
}

declare module 'next/dist/server/route-modules/pages/module.compiled.js' {}

declare module 'next/dist/server/route-modules/pages-api/module.compiled.js' {}
