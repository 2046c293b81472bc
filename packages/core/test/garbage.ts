import { setImmediate } from 'node:timers/promises';

/** Collects garbage until none of `references` is left, or it is plain that some will stay. */
export async function countSurvivors(references: WeakRef<object>[]): Promise<number> {
  let survivors = references.length;
  for (let attempt = 0; survivors && attempt < 10; attempt++) {
    // A WeakRef holds its target until the end of the task that made or read it.
    await setImmediate();
    globalThis.gc!();
    survivors = references.filter((reference) => reference.deref()).length;
  }
  return survivors;
}
