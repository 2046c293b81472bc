// `npm run entries` brings the manifests up to date with entries.json.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { entryFields } from './entry-fields.js';
import { readManifest } from './packages.js';

for (const { folder, fields } of entryFields) {
  const manifest = { ...readManifest(folder), ...fields };
  writeFileSync(join(folder, 'package.json'), `${JSON.stringify(manifest, undefined, 2)}\n`);
}
