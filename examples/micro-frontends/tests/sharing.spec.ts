import { expect } from '@crosstore/browser-kit';
import { Edits } from './edits';
import { apps, test, type App } from './shop';

function permutations(items: readonly App[]): App[][] {
  if (!items.length) return [[]];
  return items.flatMap((first) =>
    permutations(items.filter((item) => item !== first)).map((rest) => [first, ...rest]),
  );
}

for (const [index, panels] of permutations(apps).entries()) {
  // The model takes each of the five places in turn.
  const order = panels.toSpliced(index % 5, 0, 'model');

  test(`an edit in any app shows in all, loaded as ${order.join(', ')}`, async ({ shop }) => {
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

test('what is added before the model has loaded joins the saved cart', async ({ shop }) => {
  await shop.open();
  await shop.button('Add Clay dripper').click();
  await shop.expectCart({ 'Clay dripper': 1 });
  const release = await shop.hold('model');
  await shop.open();
  await shop.button('Add Stoneware mug').click();
  await shop.button('Add Clay dripper').click();
  await expect(shop.panel('cart')).toHaveText(/Waiting for your cart/);

  await release();
  await shop.expectCart({ 'Clay dripper': 2, 'Stoneware mug': 1 });
});
