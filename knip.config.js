// The entries here are files that a build or a script reaches through a path that it puts together.
import { readFileSync } from 'node:fs';

const entries = JSON.parse(readFileSync(new URL('entries.json', import.meta.url), 'utf8'));
const sourcesOf = (entry) => (typeof entry === 'string' ? entry : Object.values(entry));
const swappedIn = { core: ['src/ssr/guard.ts'] };
const packages = Object.entries(entries).map(([id, subpaths]) => [
  `packages/${id}`,
  { entry: [...new Set(Object.values(subpaths).flatMap(sourcesOf)), ...(swappedIn[id] ?? [])] },
]);

export default {
  // A meta-framework is an optional peer, so that npm does not install it here.
  exclude: ['optionalPeerDependencies'],
  ignoreExportsUsedInFile: { interface: true, type: true },
  workspaces: {
    ...Object.fromEntries(packages),
    '.': {
      ignoreDependencies: [
        // The root package's copy of core imports these.
        'devalue',
        'idb-keyval',
        'mutative',
        // Run from scripts/commands.js, and by hand.
        'turbo',
        '@changesets/.+',
      ],
    },
    bench: {
      entry: [
        '*/{index,measure}.js',
        'libraries/*.js',
        'requests/server.js',
        '{react,saving,vue}/page.js',
        'saving/{alone,sizes,start-up,tabs}.js',
      ],
      // The size suite bundles these from strings.
      ignoreDependencies: [
        '@crosstore/(astro|inspector|next|nuxt|solid|svelte)',
        '@tanstack/react-store',
      ],
    },
    'examples/federation': {
      entry: ['*/vite.config.js', '*/{main,alone}.ts', 'contracts/*.ts'],
      // The remotes' names.
      ignoreDependencies: ['cart', 'catalogue'],
    },
    'examples/micro-frontends': {
      entry: ['**/*.config.{js,ts}', '**/src/main.{ts,tsx}'],
    },
    'examples/ssr': {
      entry: ['src/server/main.ts', 'src/islands/svelte/svelte.config.js', 'tests/break-fetch.js'],
    },
    'tests/browsers/inspector': { entry: ['site/*.js', 'measure.js'] },
    'tests/hosts/loaders': {
      entry: ['{qiankun,single-spa}/*.js'],
    },
    'tests/browsers/tabs': { ignoreUnresolved: ['^/page\\.js'] },
    'tests/browsers/networks': {
      entry: ['remote/site/{page,poll,worker}.js', 'webrtc/signalling.js'],
      // The recipes, which the build takes from the guides, and what they import.
      ignoreDependencies: ['recipes', 'mqtt'],
    },
    'tests/browsers/theme-and-url': {
      entry: ['site/*.{js,jsx}'],
      ignoreUnresolved: ['./react.js', './tanstack.js'],
    },
    'tests/releases/compatibility': {
      ignoreDependencies: ['@crosstore/.+'],
    },
    // These hold files of projects that are no workspaces.
    'tests/servers/astro': { ignore: ['overlay/**'] },
    'tests/servers/nuxt': { ignore: ['{overlay,workerd}/**'] },
    'tests/support/integration-suite': { ignore: ['files/**'] },
    'tests/servers/next': { ignore: ['overlays/**'] },
    'tests/servers/react-router': { ignore: ['project/**'] },
    'tests/servers/runtimes': { ignore: ['project/**'] },
    'tests/servers/rendering': {
      entry: ['src/*/{client,server}.{js,jsx}', 'src/vue/*.vue', 'src/{other-app,renderers}.js'],
      ignoreUnresolved: ['/other/app.js'],
    },

    // These run code from other folders: the docs' examples, each package's entries, or its tests.
    'tests/project/docs': { ignoreDependencies: ['.+'] },
    'tests/project/guides': { ignoreDependencies: ['.+'] },
    'tests/releases/install': {
      ignoreDependencies: ['@crosstore/.+', '@arethetypeswrong/cli', 'publint'],
    },
    'tests/releases/packaging': { ignoreDependencies: ['@crosstore/.+'] },
    'tests/frameworks/todo-apps': { ignoreDependencies: ['@crosstore/.+'] },
    'tests/frameworks/react-18': { ignoreDependencies: ['@crosstore/.+'] },
    'tests/frameworks/solid-2': { ignoreDependencies: ['@crosstore/.+'] },
    'tests/frameworks/svelte-async': { entry: ['test/server-driver.js'] },
    'tests/frameworks/vue-vapor': {
      entry: ['test/server-driver.js'],
    },
    'tests/frameworks/svelte-4': { ignoreDependencies: ['@crosstore/.+'] },
  },
};
