// @vitest-environment jsdom
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { watchErrors } from '../../test/errors';
import { Network } from '../../test/network';
import { dataOf, memoryStorage, stored } from '../../test/storages';
import { createStore, field, patch } from '../index';
import { persist } from '../persist/index';

watchErrors();
beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function comeBack() {
  window.dispatchEvent(new PageTransitionEvent('pageshow', { persisted: true }));
}

describe.each([
  ['a store', () => createStore<any>({})],
  ['a field', () => field(createStore<any>({ cart: {} }), 'cart')],
])('%s that is saved and synced, back from the back/forward cache,', (_, create) => {
  async function openPage() {
    const [storage, network, store] = [memoryStorage(), new Network(), create()];
    const saved = persist(store, { key: 'k', storage });
    onTestFinished(saved.stop);
    const { stop } = network.join(store);
    patch(store, { tea: 1, jam: 1 });
    await saved.flush();
    return { storage, network, store, saved, stop };
  }

  test('takes what a page that has gone saved meanwhile, and shares it', async () => {
    const { storage, network, store, saved } = await openPage();
    storage.setItem('k', stored({ tea: 2, milk: 1 }));
    comeBack();
    await vi.runAllTimersAsync();
    patch(store, { bread: 1 });
    await saved.flush();
    const late = network.join(create());
    network.settle();
    expect([store.get(), late.store.get(), dataOf(storage.getItem('k'))]).toEqual(
      Array(3).fill({ tea: 2, milk: 1, bread: 1 }),
    );
  });

  test('follows a sign-out that an asynchronous storage shows', async () => {
    const [storage, store] = [memoryStorage(), create()];
    const getItem = (key) => new Promise<any>((done) => setTimeout(done, 5, storage.getItem(key)));
    onTestFinished(persist(store, { key: 'k', storage: { ...storage, getItem } }).stop);
    new Network().join(store);
    patch(store, { token: 'secret' });
    await vi.runAllTimersAsync();
    storage.removeItem('k');
    comeBack();
    await vi.runAllTimersAsync();
    expect([store.get(), storage.texts.size]).toEqual([{}, 0]);
  });

  test('still follows storage events, also after its sync stops', async () => {
    const { storage, store, stop } = await openPage();
    const saveElsewhere = async (value) => {
      storage.setItem('k', stored(value));
      window.dispatchEvent(new StorageEvent('storage', { key: 'k' }));
      await vi.runAllTimersAsync();
    };
    comeBack();
    await vi.runAllTimersAsync();
    await saveElsewhere({ tea: 2 });
    expect(store.get()).toEqual({ tea: 2 });
    comeBack();
    stop();
    await vi.runAllTimersAsync();
    await saveElsewhere({ tea: 3 });
    expect(store.get()).toEqual({ tea: 3 });
  });
});
