import { createStore } from '@crosstore/core';
import { withScope } from '@crosstore/core/server';
import { useMutable, useStore } from '@crosstore/vue';
import { expect, test, vi } from 'vitest';
import { createSSRApp } from 'vue';
import { renderToString } from 'vue/server-renderer';

const names = ['Ada', 'Bo', 'Cy'];
const sameId = (a, b) => a.id === b.id;

function renderForEach(user, setup) {
  const request = (name) =>
    withScope(async () => {
      user.set({ id: 1, name });
      await Promise.resolve();
      return renderToString(createSSRApp({ setup }));
    });
  return Promise.all(names.map(request));
}

test('a ref made at module level shows each request its own value', async () => {
  const user = createStore({ id: 1, name: 'nobody' });
  const ref = useStore(user, undefined, sameId);
  expect(await renderForEach(user, () => () => ref.value.name)).toEqual(names);
  expect(ref.value.name).toBe('nobody');
});

test('so does a ref that the first request made for all', async () => {
  const user = createStore({ id: 1, name: 'nobody' });
  let ref;
  const setup = () => {
    ref ??= useStore(user, undefined, sameId);
    return () => ref.value.name;
  };
  expect(await renderForEach(user, setup)).toEqual(names);
});

test('a setup that awaits first starts nothing', async () => {
  const start = vi.fn();
  const user = createStore({ id: 1, name: 'nobody' }, { start });
  const setup = async () => {
    await Promise.resolve();
    const [ref, view] = [useStore(user), useMutable(user)];
    return () => ref.value.name + view.name;
  };
  expect(await renderForEach(user, setup)).toEqual(names.map((name) => name + name));
  expect(start).not.toHaveBeenCalled();
});
