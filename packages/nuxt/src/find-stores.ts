import { statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Nuxt } from './nuxt-types';

/** The file that `path` names: by one of Nuxt's aliases, or from the project's root. */
export function findStores(path: string, { alias, extensions, rootDir }: Nuxt['options']): string {
  if (typeof path === 'string') {
    const base = resolve(
      rootDir,
      path.replace(/^[^/]+/, (start) => alias[start] ?? start),
    );
    const withExtensions = (name: string): string[] => extensions.map((each) => name + each);
    const file = [base, ...withExtensions(base), ...withExtensions(join(base, 'index'))].find(
      (candidate) => statSync(candidate, { throwIfNoEntry: false })?.isFile(),
    );
    if (file) return file.replaceAll('\\', '/');
  }
  throw new Error(
    `Crosstore: there is no module "${path}". Set crosstore: { stores } in nuxt.config to the path of the one that exports your stores.`,
  );
}
