// @vitest-environment jsdom
// A team moves from Zustand, rolls that release back, and ships it again.

import { beforeEach, describe, expect, test } from 'vitest';
import { persist as zustandPersist } from 'zustand/middleware';
import { createStore as createZustandStore } from 'zustand/vanilla';
import { watchErrors } from '../../test/errors';
import { createStore, patch } from '../index';
import { persist, persistJson } from './index';

watchErrors();
beforeEach(() => localStorage.clear());

const initial = () => ({ chats: [] as object[], theme: 'light', draft: '' });
const chat = (id) => ({ id, text: `Chat ${id}, with "quotes" and an emoji: 🛒` });

/** Each visit adds chats, and returns the state that it found. */
function visitZustand(version, added) {
  const partialize = ({ chats, theme }) => ({ chats, theme });
  const store = createZustandStore(zustandPersist(initial, { name: 'app', version, partialize }));
  const found = store.getState();
  store.setState({ chats: [...found.chats, ...added], theme: 'dark', draft: 'unsent' });
  return found;
}

describe.each([
  ['persistJson', persistJson],
  ['persist', (store, options) => persist(store, options).stop],
])('%s', (_, start) => {
  function visitOurs(version, added) {
    const store = createStore(initial());
    const stop = start(store, { key: 'app', version, pick: ['chats', 'theme'] });
    const found = store.get();
    patch(store, { chats: [...found.chats, ...added], draft: 'unsent' });
    stop();
    return found;
  }

  test.each([
    [0, 1],
    [3, 1],
    [3, 2000],
  ])(
    'at version %i, with %i chats, each build finds all that the other saved',
    (version, length) => {
      const chats = Array.from({ length }, (_, id) => chat(id));
      visitZustand(version, chats);
      for (const visit of [
        visitOurs,
        visitOurs,
        visitZustand,
        visitOurs,
        visitZustand,
        visitOurs,
      ]) {
        const added = chat(chats.length);
        expect(visit(version, [added])).toEqual({ chats, theme: 'dark', draft: '' });
        chats.push(added);
      }
    },
  );
});
