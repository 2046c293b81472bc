import { bundle } from '../apps/bundle.js';
import { copyFileSync, writeFileSync } from 'node:fs';

// qiankun runs classic scripts, and finds an app's lifecycle in the global that has its name.
for (const app of ['cart', 'react', 'vue']) {
  bundle({
    entryPoints: [`qiankun/${app}.js`],
    outfile: `dist/qiankun/${app}/main.js`,
    format: 'iife',
    globalName: 'lifecycle',
    footer: { js: `window.${app} = lifecycle;` },
  });
  writeFileSync(
    `dist/qiankun/${app}/index.html`,
    `<head></head><main></main><script src="/${app}/main.js"></script>`,
  );
}
bundle({ entryPoints: ['qiankun/host.js'], outdir: 'dist/qiankun' });
copyFileSync('qiankun/index.html', 'dist/qiankun/index.html');
