import { bundle } from '@crosstore/host-apps/bundle';
import { copyFileSync, writeFileSync } from 'node:fs';

// qiankun runs classic scripts, and finds an app's lifecycle in the global that has its name.
for (const app of ['cart', 'react', 'vue']) {
  bundle({
    entryPoints: [`apps/${app}.js`],
    outfile: `dist/${app}/main.js`,
    format: 'iife',
    globalName: 'lifecycle',
    footer: { js: `window.${app} = lifecycle;` },
  });
  writeFileSync(
    `dist/${app}/index.html`,
    `<head></head><main></main><script src="/${app}/main.js"></script>`,
  );
}
bundle({ entryPoints: ['apps/host.js'], outdir: 'dist' });
copyFileSync('index.html', 'dist/index.html');
