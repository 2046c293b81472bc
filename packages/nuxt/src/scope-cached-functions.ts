// What a cached function, handler or route returns is served to every visitor, so it must not see the
// stores of the one who happened to fill the cache. Nitro has no hook around that call.

const CACHE_MODULE = /[\\/]nitropack[^\\/]*[\\/]dist[\\/]runtime[\\/]internal[\\/]cache\.mjs$/;
const CALL = '() => fn(...args)';

/** A Rollup plugin that gives the call a scope of its own. It fails a build in which it cannot. */
export function scopeCachedFunctions(withScopeModule: string): object {
  let isScoped = false;
  return {
    name: 'crosstore:scope-cached-functions',
    transform(code: string, id: string) {
      if (!CACHE_MODULE.test(id) || code.split(CALL).length !== 2) return;
      isScoped = true;
      const scoped = code.replace(CALL, `() => withScope(${CALL})`);
      return {
        code: `${scoped}\nimport { withScope } from ${JSON.stringify(withScopeModule)};`,
        map: null,
      };
    },
    buildEnd(error?: Error) {
      if (error || isScoped) return;
      throw new Error(
        "Crosstore: this version of Nitro is not supported: its cache could show one visitor's stores to another. Update @crosstore/nuxt, or use a Nuxt version in its peer range.",
      );
    },
  };
}
