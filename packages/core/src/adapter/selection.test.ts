import { expect, test } from 'vitest';
import { createStore } from '../index';
import { createSelection, Selection, toReadable } from './index';

test('a selection that recovers from a failure with its old value keeps its old snapshot', () => {
  const user = createStore<any>({ name: 'Ada' });
  const select = createSelection();
  const read = () => select(toReadable(user), ({ name }) => ({ name }));
  const first = read();
  user.set(null);
  expect(read().failed).toBe(true);
  expect(() => read().get()).toThrow(TypeError);
  user.set({ name: 'Ada' });
  expect(read()).toBe(first);
});

test("a follower hears of each store that its leader's selector read, until it stops", () => {
  const [price, quantity] = [createStore(2), createStore(1)];
  const [leader, follower] = [new Selection(), new Selection()];
  const source = toReadable(price);
  const totals = [];
  follower.update = () => {
    totals.push(leader.select(source, (each) => each * quantity.get()).get());
    follower.follow(source, leader);
  };
  follower.update();
  quantity.set(2);
  price.set(3);
  follower.follow();
  quantity.set(3);
  expect(totals).toEqual([2, 4, 6]);
});
