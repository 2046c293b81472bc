import { expect } from '@crosstore/browser-kit';
import { expectShown, test, write } from './site';

/** Adds a blank iframe to the host. With `trusted`, the host syncs with that origin in it. */
async function addFrame(page, name, trusted?) {
  await page.evaluate(
    ([name, trusted]) => {
      const target = app.addFrame(name);
      if (trusted) app.joinWindow(target, trusted);
    },
    [name, trusted],
  );
  return (await page.locator(`iframe[name=${name}]`).elementHandle()).contentFrame();
}

/** Loads the site in a frame, where it syncs with its parent. */
function load(frame, url) {
  return frame.goto(`${url}/?host=${new URL(frame.page().url()).origin}`);
}

test('a host relays between an iframe that loads late and one that reloads', async ({
  page,
  origin,
}) => {
  const [host, first, second] = [await origin(), await origin(), await origin()];
  await page.goto(host);
  const reloading = await addFrame(page, 'reloading', first);
  const late = await addFrame(page, 'late', second);
  await load(reloading, first);
  await write(reloading, { x: 1 });
  await expectShown([page], { x: 1, y: 0 });

  await load(late, second);
  await expectShown([late], { x: 1, y: 0 });
  await write(late, { y: 2 });
  await expectShown([page, reloading], { x: 1, y: 2 });

  await load(reloading, first);
  await expectShown([page, reloading, late], { x: 1, y: 2 });
  await Promise.all([write(reloading, { x: 3 }), write(late, { y: 4 })]);
  await expectShown([page, reloading, late], { x: 3, y: 4 });
});

test('an iframe that loads before its host syncs catches up', async ({ page, origin }) => {
  const widget = await origin();
  await page.goto(await origin());
  const frame = await addFrame(page, 'early');
  await load(frame, widget);
  await write(frame, { x: 1 });
  await write(page, { y: 2 });
  await page.evaluate((widget) => app.joinWindow(frames[0], widget), widget);
  await expectShown([page, frame], { x: 1, y: 2 });
});

test.describe('can neither read nor write:', () => {
  const UNDELIVERED = "does not match the recipient window's origin";

  /** Messages from one window to another keep their order, so all earlier ones are in after this. */
  async function flush(from, target, to) {
    await from.evaluate(
      (target) => (target === 'parent' ? parent : frames[target]).postMessage('end', '*'),
      target,
    );
    await expect.poll(() => to.evaluate(() => app.posted.at(-1))).toBe('end');
  }

  /** The outsider runs the same code as a trusted frame, so all that it sends is well-formed. */
  async function expectShutOut(page, outsider, index) {
    await write(outsider, { y: 9 });
    await flush(outsider, 'parent', page);
    await write(page, { x: 2 });
    await flush(page, index, outsider);
    await expectShown([page], { x: 2, y: 0 });
    await expectShown([outsider], { x: 0, y: 9 });
    expect(await outsider.evaluate(() => app.posted)).toEqual(['end']);
  }

  let widget;
  let trusted;
  test.beforeEach(async ({ page, origin }) => {
    widget = await origin();
    await page.goto(await origin());
    trusted = await addFrame(page, 'trusted', widget);
    await load(trusted, widget);
    await write(trusted, { x: 1 });
    await expectShown([page], { x: 1, y: 0 });
  });

  test('a third origin beside the trusted iframe', async ({ page, origin }) => {
    const outsider = await addFrame(page, 'outsider');
    await load(outsider, await origin());
    await outsider.evaluate((widget) => app.joinWindow(parent.frames[0], widget), widget);
    await expectShutOut(page, outsider, 1);
    expect(await trusted.evaluate(() => app.posted.map(({ type }) => type))).toContain('change');
    await expectShown([trusted], { x: 2, y: 0 });
  });

  test('a third origin that the trusted iframe has gone to', async ({ page, origin, problems }) => {
    problems.expect(UNDELIVERED);
    await load(trusted, await origin());
    await expectShutOut(page, trusted, 0);
  });

  test('the trusted origin in another window', async ({ page }) => {
    const outsider = await addFrame(page, 'outsider');
    await load(outsider, widget);
    await expectShutOut(page, outsider, 1);
  });

  test('a third origin that embeds the widget', async ({ context, origin, page, problems }) => {
    problems.expect(UNDELIVERED);
    const embedder = await context.newPage();
    await embedder.goto(await origin());
    const frame = await addFrame(embedder, 'widget', widget);
    await frame.goto(`${widget}/?host=${new URL(page.url()).origin}`);
    await write(embedder, { y: 9 });
    await flush(embedder, 0, frame);
    await write(frame, { x: 2 });
    await flush(frame, 'parent', embedder);
    await expectShown([frame], { x: 2, y: 0 });
    expect(await embedder.evaluate(() => app.posted)).toEqual(['end']);
  });
});

test('an origin that is not exact is refused', async ({ page, origin }) => {
  const host = await origin();
  await page.goto(host);
  for (const inexact of ['*', '/', 'null', `${host}/`, 'https://*.example', undefined]) {
    await expect(page.evaluate((each) => app.joinWindow(parent, each), inexact)).rejects.toThrow(
      'needs an exact origin',
    );
  }
});
