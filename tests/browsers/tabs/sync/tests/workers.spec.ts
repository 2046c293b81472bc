import { expectShown, test, write } from './site';

const routes = {
  'the Worker itself': () =>
    app.joinPort(new Worker('worker.js', { type: 'module', name: 'worker' })),
  'a MessagePort': () => {
    const { port1, port2 } = new MessageChannel();
    new Worker('worker.js', { type: 'module', name: 'port' }).postMessage('port', [port2]);
    return app.joinPort(port1);
  },
  'a BroadcastChannel': () => {
    window.worker = new Worker('worker.js', { type: 'module', name: 'broadcast' });
    return app.joinTabs();
  },
};

for (const [route, start] of Object.entries(routes)) {
  test(`a worker reads and writes through ${route}`, async ({ page, origin }) => {
    await page.goto(await origin());
    await write(page, { x: 1 });
    await page.evaluate(start);
    await expectShown([page], { x: 1, y: 2 });
    await write(page, { x: 21 });
    await expectShown([page], { x: 21, y: 42 });
  });
}

test('a page relays between its worker and another tab', async ({ context, page, origin }) => {
  const url = await origin();
  const other = await context.newPage();
  for (const tab of [page, other]) {
    await tab.goto(url);
    await tab.evaluate(() => app.joinTabs());
  }
  await page.evaluate(routes['the Worker itself']);
  await write(other, { x: 4 });
  await expectShown([page, other], { x: 4, y: 8 });
});
