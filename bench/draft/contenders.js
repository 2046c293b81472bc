/** Each loads a library, and gives its way to turn a recipe into `(state) => next`. */
export const contenders = {
  'Crosstore draft': async () => (await import('@crosstore/core/draft')).draft,
  async Mutative() {
    const { create } = await import('mutative');
    return (recipe) => (state) => create(state, recipe);
  },
  async Immer() {
    const { enableMapSet, produce, setAutoFreeze } = await import('immer');
    enableMapSet();
    // `draft` freezes nothing, so this is the Immer that it could stand on.
    setAutoFreeze(false);
    return (recipe) => (state) => produce(state, recipe);
  },
};
