import { readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isRelative, onImport } from './imports.js';

const root = fileURLToPath(new URL('../..', import.meta.url));

/** Each is whole in its folder, which none of the others reaches into. */
const MODULES = ['ssr', 'persist', 'sync', 'yjs', 'url', 'devtools', 'testing'];
/** The folders of packages/core/src. A file imports from its own layer and from those before it. */
const LAYERS = [
  // These four come first because the runtime knows which objects are opaque.
  'runtime/store/types',
  'runtime/protocol',
  'runtime/graph/guard',
  'runtime/graph/runtime',
  'data',
  'runtime/page-window',
  'runtime/signal',
  'runtime/transport',
  'runtime/slots',
  'runtime/graph',
  'runtime/store',
  'codec',
  'writes',
  'replica',
  'features',
  'contracts',
  'query',
  ...MODULES,
  'adapter',
  'index',
];
/** Their packages run on a server, and may use Node's modules. */
const META_FRAMEWORKS = ['astro', 'next', 'nuxt'];

/** Holds imports to one direction: core's layers <- the other packages <- examples. */
export const importDirection = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const from = segments(context.filename);
    return onImport((node) => {
      const message = isRelative(node.value)
        ? checkFile(from, segments(resolve(dirname(context.filename), node.value)))
        : checkPackage(from, node.value);
      if (message) context.report({ node, message });
    });
  },
};

function checkFile(from, to) {
  const [group, workspace] = from;
  // The one exception: the inspector bundles the parts of core that are no public API.
  if (from.join('/') === 'packages/inspector/src/core.ts' && to[1] === 'core') return;
  if (to[0] !== group || to[1] !== workspace) {
    return 'This path leaves the workspace. Import the package by its name.';
  }
  if (group === 'packages' && workspace === 'core') return checkLayers(from.slice(3), to.slice(3));
}

/** Both paths are counted from packages/core/src. */
function checkLayers(from, to) {
  const [own, other] = [layerOf(from), layerOf(to)];
  if (!own || !other) {
    return `${(own ? to : from).join('/')} is in no layer. Move it into one of ${LAYERS.join(', ')}.`;
  }
  if (LAYERS.indexOf(other) > LAYERS.indexOf(own)) {
    return `${own} may not import ${other}: imports point one way, ${LAYERS.join(' <- ')}.`;
  }
  const [importer, imported] = [moduleOf(from), moduleOf(to)];
  // A feature's slots are how the rest of core finds its state.
  if (importer && imported && importer !== imported && to.at(-1) !== 'slots') {
    return `${importer} may not import ${imported}. Move what both need to a lower layer.`;
  }
}

/** The feature or module that a path is in, if it is in one. */
function moduleOf([folder, feature]) {
  if (folder === 'features') return `features/${feature}`;
  return MODULES.find((name) => name === folder);
}

function layerOf(path) {
  const file = path.join('/').replace(/\.ts$/, '') || 'index';
  return LAYERS.find((layer) => `${file}/`.startsWith(`${layer}/`));
}

function checkPackage([group, workspace], specifier) {
  const [, ours, subpath] = specifier.match(/^@crosstore\/([^/]+)(.*)/) ?? [];
  if (/^\/(src|dist)(\/|$)/.test(subpath ?? '')) {
    return `Import a public entry of @crosstore/${ours}, not one of its files.`;
  }
  if (group !== 'packages') return;
  if (workspace === 'core') {
    return ours && 'Core imports its own files by path, and no adapter.';
  }
  const frameworks = Object.keys(manifest(workspace).peerDependencies ?? {});
  const isForServers = frameworks.some((name) => META_FRAMEWORKS.includes(name));
  if (isForServers && specifier.startsWith('node:')) return;
  const isFramework = frameworks.some((name) => `${specifier}/`.startsWith(`${name}/`));
  if (ours !== 'core' && !isFramework) {
    return `An adapter imports only @crosstore/core and ${frameworks.join(', ')}.`;
  }
}

function segments(path) {
  return relative(root, path).split(sep);
}

function manifest(workspace) {
  return JSON.parse(readFileSync(join(root, 'packages', workspace, 'package.json'), 'utf8'));
}
