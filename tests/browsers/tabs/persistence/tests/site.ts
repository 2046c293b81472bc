import { serve, crossBrowserTest as base } from '@crosstore/browser-kit';

export const WEB_STORAGES = ['localStorage', 'sessionStorage'];
export const STORAGES = [...WEB_STORAGES, 'IndexedDB'];
/** A debounce that outlasts every test. */
export const AN_HOUR = 3_600_000;

/** `url` is the built site on a new loopback origin, whose storages are empty. */
export const test = base.extend<{ url: string }>({
  async url({}, use) {
    const site = await serve(new URL('../../dist/persistence/site', import.meta.url));
    await use(site.url);
    await site.stop();
  },
});

/** Persists a store, known in the page as `note`, and waits until it has loaded. */
export function keep(view, storage, options = {}) {
  return view.evaluate(
    ([storage, options]) => (globalThis.note = globalThis.keep(storage, options)).ready,
    [storage, options],
  );
}

export async function visit(page, url, storage, options = {}) {
  await page.goto(url);
  await keep(page, storage, options);
  return page;
}

export async function openTabs(context, url, storage, count = 2) {
  const tabs = [];
  while (tabs.length < count) tabs.push(await visit(await context.newPage(), url, storage));
  return tabs;
}

/** As a user does: the page gets its last events. */
export function closeTab(page) {
  return Promise.all([
    new Promise((resolve) => page.once('close', resolve)),
    page.close({ runBeforeUnload: true }),
  ]);
}

export function write(view, values) {
  return view.evaluate((values) => note.write(values), values);
}

export function save(view, values) {
  return view.evaluate((values) => (note.write(values), note.flush()), values);
}

export function valueIn(view) {
  return view.evaluate(() => note.store.get());
}

export function storedText(view, storage, key = 'note') {
  return view.evaluate(([storage, key]) => storageNamed(storage).getItem(key), [storage, key]);
}
