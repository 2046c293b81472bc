import { expectTypeOf, test } from 'vitest';
import { asyncAction, createScope, createStore, resource } from '../../index';

test('a resource that always has a source settles on its value', () => {
  const name = resource(createStore(1).get, async (id) => id.toFixed());
  expectTypeOf(name.settled()).toEqualTypeOf<Promise<string>>();
  const state = name.get();
  expectTypeOf(state.value).toEqualTypeOf<string | undefined>();
  if (state.status === 'ready') expectTypeOf(state.value).toEqualTypeOf<string>();
});

test('one that may be idle settles on its initial value too', () => {
  const id = createStore<number | null>(null);
  const bare = resource(id.get, (id) => id.toFixed());
  expectTypeOf(bare.settled()).toEqualTypeOf<Promise<string | undefined>>();
  const filled = resource(id.get, (id) => id.toFixed(), { initial: '' });
  expectTypeOf(filled.get().value).toEqualTypeOf<string>();
});

test('an empty initial list takes the type of the loaded one', () => {
  const id = createStore<number | null>(null);
  const tags = resource(id.get, async () => ['new'], { initial: [] });
  expectTypeOf(tags.get().value.includes('new')).toEqualTypeOf<boolean>();
  expectTypeOf(tags.settled()).toEqualTypeOf<Promise<string[]>>();
  const user = resource(id.get, async () => ({ name: 'Ada' }), { initial: null });
  expectTypeOf(user.get().value).toEqualTypeOf<{ name: string } | null>();
});

test('an async action keeps its arguments and its result', () => {
  const save = asyncAction(async (text: string) => text.length);
  expectTypeOf(save('a')).toEqualTypeOf<Promise<number>>();
  // @ts-expect-error The argument is a string.
  save(1);
  // @ts-expect-error `pending` is read-only.
  save.pending.set(true);
});

test('each seed must fit its store', () => {
  const [count, text] = [createStore(0), createStore('')];
  createScope([
    [count, 1],
    [text, 'a'],
  ]);
  // @ts-expect-error `count` holds numbers.
  createScope([[count, 'a']]);
});
