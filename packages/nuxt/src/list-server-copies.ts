/** The name of the global symbol under which the modules list themselves. */
export const SERVER_COPIES = 'crosstore.nuxt.serverCopies';

/**
 * A Rollup plugin for Nitro. Each of the project's modules that may make the pages' stores adds its
 * exports to a list, for server-copies.ts.
 */
export function listServerCopies(storesFile: string, otherFolders: string[]): object {
  return {
    name: 'crosstore:list-server-copies',
    transform(code: string, id: string) {
      const isOwn = !/^\0|[\\/]node_modules[\\/]/.test(id) && /\.m?[jt]s$/.test(id);
      if (!isOwn || otherFolders.some((folder) => id.startsWith(`${folder}/`))) return;
      if (id !== storesFile && !/from\s*['"]@?crosstore\b/.test(code)) return;
      return {
        code: `${code}
import * as __crosstoreExports from ${JSON.stringify(id)};
(globalThis[Symbol.for('${SERVER_COPIES}')] ??= []).push(() => __crosstoreExports);`,
        map: null,
      };
    },
  };
}
