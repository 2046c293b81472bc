import { readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isRelative, onImport } from './imports.js';

const root = fileURLToPath(new URL('../..', import.meta.url));
const foundations = ['data', 'graph', 'store'];

/** Holds imports to one direction: data <- graph <- store <- features <- adapters <- examples. */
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

function checkFile([group, workspace, , folder], to) {
  if (to[0] !== group || to[1] !== workspace) {
    return 'This path leaves the workspace. Import the package by its name.';
  }
  if (group === 'packages' && workspace === 'core' && layer(to[3]) > layer(folder)) {
    return `${folder} may not import ${to[3] ?? 'the root entry'}: imports point one way, data <- graph <- store <- features <- root entry.`;
  }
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
  const frameworks = Object.keys(manifest(workspace).peerDependencies);
  const isFramework = frameworks.some((name) => `${specifier}/`.startsWith(`${name}/`));
  if (ours !== 'core' && !isFramework) {
    return `An adapter imports only @crosstore/core and ${frameworks.join(', ')}.`;
  }
}

/** The height of an entry of packages/core/src. All features stand level, under the root entry. */
function layer(name = 'index') {
  if (foundations.includes(name)) return foundations.indexOf(name);
  return foundations.length + (/^index(\.|$)/.test(name) ? 1 : 0);
}

function segments(path) {
  return relative(root, path).split(sep);
}

function manifest(workspace) {
  return JSON.parse(readFileSync(join(root, 'packages', workspace, 'package.json'), 'utf8'));
}
