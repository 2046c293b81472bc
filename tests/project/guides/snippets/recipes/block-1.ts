import { batch, computed, createStore, type Writable } from '@crosstore/core';

export function optimistic<T>(confirmed: Writable<T>) {
  const pending = createStore<readonly { change(value: T): T }[]>([]);
  const shown = computed(() =>
    pending.get().reduce((value, { change }) => change(value), confirmed.get()),
  );

  async function apply(change: (value: T) => T, request: Promise<unknown>): Promise<void> {
    const entry = { change };
    const drop = () => pending.update((all) => all.filter((other) => other !== entry));
    pending.update((all) => [...all, entry]);
    try {
      await request;
    } catch (error) {
      drop();
      throw error;
    }
    batch(() => {
      drop();
      confirmed.update(change);
    });
  }
  return { shown, apply };
}
