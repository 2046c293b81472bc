import { BehaviorSubject } from 'rxjs';
import { expect, test } from 'vitest';
import type { Bench } from '../bench';
import { foreignStore } from '../stores';

export function foreignStores({ act, read }: Bench) {
  test('follows one that has no get, and unsubscribes', async () => {
    const store = foreignStore({ a: 1, b: 1 });
    const view = await read(store, (s) => s.a);
    await act(() => store.set({ a: 1, b: 2 }));
    await act(() => store.set({ a: 2, b: 2 }));
    expect(view.takeRenders()).toEqual(['1', '2']);
    await view.unmount();
    await act();
    expect(store.subscribers.size).toBe(0);
  });

  test('follows an RxJS subject, and unsubscribes', async () => {
    const subject = new BehaviorSubject(1);
    const view = await read(subject);
    await act(() => subject.next(2));
    expect(view.text()).toBe('2');
    await view.unmount();
    await act();
    expect(subject.observed).toBe(false);
  });

  test('one that builds a fresh object for each subscriber does not loop', async () => {
    const store = foreignStore(1, (a) => ({ nested: { a } }));
    const view = await read(store);
    await act(() => store.set(2));
    expect(view.text()).toBe('{"nested":{"a":2}}');
    expect(view.takeRenders().length).toBeLessThan(5);
  });

  test('shows its edits in place', async () => {
    const form = { address: { city: 'Rome' } };
    const store = foreignStore(form);
    const view = await read(store, (s) => s.address);
    for (const city of ['Oslo', 'Lima']) {
      form.address.city = city;
      await act(() => store.set(form));
      expect(view.text()).toContain(city);
    }
  });
}
