/** One store of each kind, made by the given copy of the library. */
export function createStores({ collection, computed, createStore, field, resource }) {
  const theme = createStore('none');
  const profile = createStore({ name: null });
  const name = field(profile, 'name');
  const greeting = computed(() => `Hello ${name.get() ?? 'stranger'}`);
  const basket = collection([], { key: (item) => item.id });
  const loads = { count: 0 };
  const orders = resource(name.get, async (owner) => {
    loads.count++;
    await new Promise((resolve) => setTimeout(resolve));
    return `Orders of ${owner}`;
  });

  return {
    loads,
    sent: { theme, profile, basket, orders },
    shown: [theme, name, greeting, basket, basket.item('tea'), orders],
    signIn(visitor) {
      name.set(visitor);
      basket.put({ id: 'tea', owner: visitor });
    },
  };
}

export function show(value) {
  return typeof value === 'string' ? value : JSON.stringify(value ?? null);
}

/** What the `shown` stores must read once `visitor` has signed in and their orders are there. */
export function expectedTexts(visitor, theme) {
  const item = { id: 'tea', owner: visitor };
  const orders = { status: 'ready', value: `Orders of ${visitor}` };
  return [theme, visitor, `Hello ${visitor}`, [item], item, orders].map(show);
}
