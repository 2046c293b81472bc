import { cpus } from 'node:os';

const suites = {
  graphs: './graphs/index.js',
  speed: './speed/index.js',
  rows: './rows/index.js',
  queries: './queries/index.js',
  edits: './edits/index.js',
  contracts: './contracts/index.js',
  draft: './draft/index.js',
  persistence: './persistence/index.js',
  saving: './saving/alone.js',
  'saving-tabs': './saving/tabs.js',
  'saving-sizes': './saving/sizes.js',
  'start-up': './saving/start-up.js',
  react: './react/index.js',
  vue: './vue/index.js',
  requests: './requests/index.js',
  memory: './memory/index.js',
  size: './size/index.js',
};

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !Object.hasOwn(suites, name));
if (unknown) {
  console.error(
    `There is no benchmark "${unknown}". Choose from: ${Object.keys(suites).join(', ')}.`,
  );
  process.exit(1);
}

console.log(`Node ${process.versions.node}, ${cpus().length} × ${cpus()[0].model}`);
for (const name of asked.length ? asked : Object.keys(suites)) {
  const start = performance.now();
  await import(suites[name]);
  console.error(`\n(${name} took ${Math.round((performance.now() - start) / 1000)} s)`);
}
