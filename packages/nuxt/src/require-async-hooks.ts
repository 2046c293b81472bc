interface Context {
  resolve(id: string, importer: string): Promise<{ external: unknown } | null>;
}

/**
 * A Rollup plugin that fails the build if Nitro would bundle its stand-in for `AsyncLocalStorage`,
 * which does not follow `await`.
 */
export function requireAsyncHooks(importer: string): object {
  return {
    name: 'crosstore:require-async-hooks',
    async buildStart(this: Context) {
      const resolved = await this.resolve('node:async_hooks', importer);
      if (!resolved || resolved.external) return;
      throw new Error(
        'Crosstore: this Nitro preset has no AsyncLocalStorage, so visitors would share stores. For Cloudflare, set nitro: { cloudflare: { nodeCompat: true } } in nuxt.config, and give the Worker the nodejs_compat flag. Elsewhere, use a preset that has node:async_hooks.',
      );
    },
  };
}
