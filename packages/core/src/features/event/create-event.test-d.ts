import { expectTypeOf } from 'vitest';
import { createEvent } from '../../index';

createEvent().emit();

const placed = createEvent<{ id: string }>();
placed.on((order) => expectTypeOf(order).toEqualTypeOf<{ id: string }>());
// @ts-expect-error The payload is required.
placed.emit();
