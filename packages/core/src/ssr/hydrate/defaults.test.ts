// @vitest-environment jsdom
import { expect, test } from 'vitest';
import { watchErrors } from '../../../test/errors';
import { readRendered } from '../../adapter/index';
import { collection, createStore, field, resource } from '../../index';
import { persist } from '../../persist/index';
import { dehydrateStores, withScope } from '../server/index';
import { hydrateStores } from './index';

watchErrors();

const ownPage = (stores, handle) =>
  withScope(async () => (await handle(), dehydrateStores(stores, { changedOnly: true })));
const sharedPage = (stores, middleware, page = () => {}) =>
  withScope(async () => {
    await middleware();
    const defaults = dehydrateStores(stores, { changedOnly: true });
    await page();
    return dehydrateStores(stores, { changedOnly: true, defaults });
  });
const navigate = (stores, text) => hydrateStores(stores, text, { replace: true });

test.each([
  ['wrote', (cart) => cart.set(['tea'])],
  [
    'got with the first page',
    async (cart) => hydrateStores({ cart }, await ownPage({ cart }, () => cart.set(['tea']))),
  ],
  [
    'got with a navigation',
    async (cart) => navigate({ cart }, await ownPage({ cart }, () => cart.set(['tea']))),
  ],
])('defaults leave what the visitor %s, and count as rendered', async (_, fill) => {
  const cart = createStore([]);
  await fill(cart);
  const seen = [];
  cart.subscribe((ids) => seen.push(ids));
  navigate({ cart }, await sharedPage({ cart }, () => cart.set(['sample'])));
  expect(seen).toEqual([['tea']]);
  expect(readRendered(cart.get)).toEqual(['sample']);
});

test("defaults take the place of the last page's", async () => {
  const language = createStore('');
  hydrateStores({ language }, await sharedPage({ language }, () => language.set('en')));
  expect(language.get()).toBe('en');
  navigate({ language }, await sharedPage({ language }, () => language.set('fr')));
  expect(language.get()).toBe('fr');
});

test('in a store that both wrote, only what the page changed replaces', async () => {
  const shop = createStore({ cart: [], product: '', language: '' });
  const teas = collection([], { key: (tea) => tea.id });
  const stores = { shop, teas };
  const text = await sharedPage(
    stores,
    () => (field(shop, 'cart').set([]), field(shop, 'language').set('fr'), teas.set([])),
    () => (shop.update((all) => ({ ...all, product: 'assam' })), teas.set([{ id: 'assam' }])),
  );
  field(shop, 'cart').set(['sencha']);
  field(shop, 'product').set('sencha');
  teas.set([{ id: 'sencha' }]);
  navigate(stores, text);
  expect(shop.get()).toEqual({ cart: ['sencha'], product: 'assam', language: 'fr' });
  expect(teas.get()).toEqual([{ id: 'assam' }, { id: 'sencha' }]);
});

test("a resource that middleware loaded leaves the visitor's value", async () => {
  let answer = 'Ada';
  const user = resource(
    () => 'me',
    async () => answer,
  );
  hydrateStores({ user }, await ownPage({ user }, user.settled));
  answer = 'nobody';
  navigate({ user }, await sharedPage({ user }, user.settled));
  expect(user.get().value).toBe('Ada');
  navigate({ user }, await sharedPage({ user }, () => {}, user.settled));
  expect(user.get().value).toBe('nobody');
});

test('defaults leave saved data, and are not saved', async () => {
  const [first, cart] = [createStore([]), createStore([])];
  const text = await sharedPage({ cart }, () => cart.set(['sample']));
  const saving = persist(first, { key: 'cart' });
  first.set(['tea']);
  await saving.flush();
  saving.stop();

  const loading = persist(cart, { key: 'cart' });
  const saved = localStorage.getItem('cart');
  expect(saved).toContain('tea');
  navigate({ cart }, text);
  await loading.flush();
  loading.stop();
  expect(cart.get()).toEqual(['tea']);
  expect(localStorage.getItem('cart')).toBe(saved);
});
