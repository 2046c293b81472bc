import { bundle } from '@crosstore/host-apps/bundle';
import { copyFileSync } from 'node:fs';

for (const app of ['host', 'cart', 'react', 'vue']) {
  bundle({ entryPoints: [`apps/${app}.js`], outfile: `dist/${app}/main.js` });
}
copyFileSync('index.html', 'dist/index.html');
