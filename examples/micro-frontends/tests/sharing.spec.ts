import { expect } from '@crosstore/browser-kit';
import { Edits } from './edits';
import { apps, test, type App } from './shop';

function permutations(items: readonly App[]): App[][] {
  if (!items.length) return [[]];
  return items.flatMap((first) =>
    permutations(items.filter((item) => item !== first)).map((rest) => [first, ...rest]),
  );
}

for (const order of permutations(apps)) {
  test(`an edit in any app shows in all, loaded as ${order.join(', ')}`, async ({ shop }) => {
    // The partner's app comes last, or it would always be the one to create the stores.
    const releases = await Promise.all([...order, 'partner'].map((app) => shop.hold(app)));
    await shop.open([]);
    for (const release of releases) await release();
    await new Edits(shop).makeAll();
    await expect(shop.widget.getByRole('status')).toContainText('your Gooseneck kettle');
  });
}

for (const app of apps) {
  const others = apps.filter((other) => other !== app);

  test(`the ${app} gets the current state when it loads late`, async ({ shop }) => {
    const release = await shop.hold(app);
    await shop.open(others);
    const edits = new Edits(shop);
    await edits.makeAll(others);

    await release();
    await edits.expectShown();
    await edits.make(app);
    await edits.expectShown();
  });

  test(`the ${app} catches up when it is mounted again`, async ({ shop }) => {
    await shop.open();
    const edits = new Edits(shop);
    await edits.make(app === 'cart' ? 'catalogue' : app);
    await shop.button(`Unmount ${app}`).click();
    await expect(shop.panel(app).locator('.panel-app')).toBeEmpty();
    await edits.makeAll(others);

    await shop.button(`Mount ${app}`).click();
    await edits.expectShown();
    await edits.make('cart');
    await edits.expectShown();
  });
}

test('the state outlives all four apps', async ({ shop }) => {
  await shop.open();
  const edits = new Edits(shop);
  await edits.makeAll();
  for (const app of apps) await shop.button(`Unmount ${app}`).click();
  for (const app of apps) await shop.button(`Mount ${app}`).click();
  await edits.expectShown();
});
