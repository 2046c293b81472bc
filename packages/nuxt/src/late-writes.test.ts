import { createStore } from '@crosstore/core';
import { useMutable, useStore } from '@crosstore/vue';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createSSRApp, h } from 'vue';
import { renderToString } from 'vue/server-renderer';
import { warnOfLateWrites } from './late-writes';

/** Renders a header with this `setup`, and then a page that changes the user's name. */
async function warningsFor(setup) {
  const user = createStore({ name: 'nobody', language: 'en' });
  const Header = { name: 'Header', setup: () => setup(user) };
  const Page = { setup: () => (user.set({ ...user.get(), name: 'Ada' }), () => h('main')) };
  const vueApp = createSSRApp({ render: () => [h(Header), h(Page)] });
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());

  let onRendered;
  warnOfLateWrites({ vueApp, hook: (_, handler) => (onRendered = handler) }, { user });
  await renderToString(vueApp);
  onRendered();
  return warn.mock.calls.flat();
}

const showing = (ref) => () => h('p', ref.value);

test.each([
  ['useStore', (user) => showing(useStore(user, ({ name }) => name))],
  [
    'useMutable',
    (user, view = useMutable(user)) =>
      () =>
        h('p', view.name + view.name),
  ],
])('warns once of what %s had shown', async (_, setup) => {
  expect(await warningsFor(setup)).toEqual([
    expect.stringContaining('store "user" changed after <Header> had rendered it'),
  ]);
});

test.each([
  ['a part that did not change', (user) => showing(useStore(user, ({ language }) => language))],
  ['a read in setup', (user) => (void useStore(user).value, () => h('p'))],
])('does not warn of %s', async (_, setup) => {
  expect(await warningsFor(setup)).toEqual([]);
});
