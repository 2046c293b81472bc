import { expect, serve, test } from '@crosstore/browser-kit';
import { fileURLToPath } from 'node:url';

const pageWith = (file: string) => `<!doctype html>
<link rel="icon" href="data:," />
<button></button>
<script type="module">
  import { computed, createStore } from './${file}';

  const button = document.querySelector('button');
  const count = createStore(1);
  computed(() => count.get() * 2).subscribe((double) => (button.textContent = double));
  button.onclick = () => count.update((value) => value + 1);
</script>`;

for (const file of ['index.js', 'standalone.js']) {
  test(`${file} loads from a plain module script, with no bundler and no import map`, async ({
    page,
  }) => {
    const manifest = import.meta.resolve('@crosstore/core/package.json');
    const files = await serve(fileURLToPath(new URL('dist', manifest)));
    try {
      const address = new URL('page.html', files.url).href;
      await page.route(address, (route) =>
        route.fulfill({ contentType: 'text/html', body: pageWith(file) }),
      );
      const scripts: string[] = [];
      page.on('request', (request) => request.url() !== address && scripts.push(request.url()));
      await page.goto(address);
      await expect(page.getByRole('button')).toHaveText('2');
      await page.getByRole('button').click();
      await expect(page.getByRole('button')).toHaveText('4');
      expect(scripts.length === 1).toBe(file === 'standalone.js');
    } finally {
      await files.stop();
    }
  });
}
