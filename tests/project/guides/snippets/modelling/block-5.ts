import { createStore, field, intercept, validate } from '@crosstore/core';
import { z } from 'zod';

const volume = createStore(5);
intercept(volume, ({ value }, next) => next(Math.min(value, 10)));
volume.set(11);
console.log(volume.get()); // 10

const user = createStore<{ name: string; city: string } | null>(null);
validate(user, z.object({ name: z.string(), city: z.string() }).nullable());
try {
  field(user, 'city').set('Oslo');
} catch {
  console.log(user.get()); // null
}
