import { bundle } from '../apps/bundle.js';
import { copyFileSync } from 'node:fs';

for (const app of ['host', 'cart', 'react', 'vue']) {
  bundle({ entryPoints: [`single-spa/${app}.js`], outfile: `dist/single-spa/${app}/main.js` });
}
copyFileSync('single-spa/index.html', 'dist/single-spa/index.html');
