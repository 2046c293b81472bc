import { expectTypeOf } from 'vitest';
import { collection, createStore, reducers } from '../../index';
import { draft } from './index';

interface Board {
  readonly title: string;
  readonly cards: readonly string[];
}
const board = createStore<Board>({ title: '', cards: [] });

// The state's type comes from the store, and nothing in the draft is read-only.
board.update(
  draft((state) => {
    expectTypeOf(state.cards).toEqualTypeOf<string[]>();
    state.title = 'Plan';
  }),
);
const actions = reducers(board, {
  add: draft((state, card: string) => {
    expectTypeOf(state.cards).toEqualTypeOf<string[]>();
    state.cards.push(card);
  }),
  clear: draft((state) => ({ ...state, cards: [] })),
});
expectTypeOf(actions).toEqualTypeOf<{ add: (card: string) => void; clear: () => void }>();

const rename = draft((state: Board, title: string) => ({ ...state, title }));
expectTypeOf(rename).toEqualTypeOf<(state: Board, title: string) => Board>();

const todos = collection([{ id: 1, done: false }], { key: (todo) => todo.id });
todos.update(draft((all) => void all.push({ id: 2, done: false })));
todos.item(1).update(
  draft((todo) => {
    if (todo) todo.done = true;
  }),
);

// @ts-expect-error A card is a string.
board.update(draft((state) => void state.cards.push(1)));
// @ts-expect-error A recipe is synchronous.
board.update(draft(async () => {}));
// @ts-expect-error It would return the new length.
board.update(draft((state) => state.cards.push('')));
