import { expect, test, vi } from 'vitest';
import { devtools, logger } from './devtools';
import { createStore, listen, undoable } from './index';

test('options of null are no options, as they are to createStore', () => {
  const count = createStore(0, null);
  const heard = vi.fn();
  const history = undoable(count, null);
  listen(count, heard, null);
  logger(count, null)();
  devtools({ count }, null)();

  count.set(1);
  history.undo();
  expect(heard.mock.calls).toEqual([
    [1, 0],
    [0, 1],
  ]);
});
