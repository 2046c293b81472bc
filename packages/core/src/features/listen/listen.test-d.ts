import { expectTypeOf } from 'vitest';
import { createStore, debounced, listen, type Readable } from '../../index';

const count = createStore(0);

listen(count, (_value, previous) => expectTypeOf(previous).toEqualTypeOf<number>(), {
  when: (value, previous) => value > previous,
});
listen(count, (_value, previous) => expectTypeOf(previous).toEqualTypeOf<number | undefined>(), {
  immediate: true,
});
// @ts-expect-error The first call has no previous value.
listen(count, (_value: number, _previous: number) => {}, { immediate: true });

expectTypeOf(debounced(count, 100)).toEqualTypeOf<Readable<number>>();
