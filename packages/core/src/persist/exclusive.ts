// Takes turns with the tabs that share a key.

import type { Stamp } from '../replica/stamps';
import { runtime } from '../runtime/graph/runtime';
import { isWebWorker } from '../runtime/page-window';
import { withExactCause } from '../writes/cause';
import { later, SETTLE_MS } from './settle';

/** What the stores on one key share in this process. */
export interface Turns {
  last?: Promise<unknown>;
  /** Ends the announcement of this page's last turn. */
  withdraw?(): void;
}

interface Saving {
  ready: Promise<void>;
  /** Takes in what is stored, and says whether the store has these writes now. */
  catchUp(writes: Stamp[]): Promise<boolean>;
  /** Saves, and gives this page's latest write. */
  save(): Promise<Stamp | undefined>;
}

const POLL_MS = 4;

export async function takeTurn<T>(
  key: string,
  turns: Turns,
  inScope: <R>(job: () => R) => R,
  job: () => T | PromiseLike<T>,
  saving?: Saving,
): Promise<T> {
  const { action, call } = runtime.cause ?? {};
  const run = async (): Promise<T> => inScope(() => withExactCause({ action, call }, job));
  // A first read that hangs must not keep the lock from other tabs.
  await saving?.ready;
  if (saving && ('document' in globalThis || isWebWorker())) {
    if (globalThis.navigator?.locks) return amongTabs(key, turns, run, saving);
    throw new Error(
      'Crosstore: exclusive() needs Web Locks, which this browser lacks. Serve the page over HTTPS, or from localhost.',
    );
  }
  const turn = async (): Promise<T> => {
    await saving?.catchUp([]);
    return run().finally(saving?.save);
  };
  return (turns.last = (turns.last ?? Promise.resolve()).then(turn, turn));
}

/**
 * A lock may be granted before the last holder's `localStorage` write shows in this process. So each
 * holder keeps a second lock for a moment, whose name tells of its write, and the next waits for that.
 */
function amongTabs<T>(
  key: string,
  turns: Turns,
  run: () => Promise<T>,
  saving: Saving,
): Promise<T> {
  const { locks } = navigator;
  const prefix = `crosstore:${key}:wrote:`;
  const announced = async (): Promise<Stamp[]> => {
    const names = (await locks.query()).held!.map(({ name }) => name!);
    return names.filter((name) => name.startsWith(prefix)).map((name) => name.slice(prefix.length));
  };
  const announce = (write: Stamp): Promise<void> =>
    new Promise((granted, reject) => {
      const hold = (): Promise<void> =>
        new Promise((release) => {
          turns.withdraw?.();
          turns.withdraw = release;
          later(release, SETTLE_MS);
          granted();
        });
      locks.request(prefix + write, { mode: 'shared' }, hold).catch(reject);
    });

  return locks.request(`crosstore:${key}:exclusive`, async () => {
    const writes = await announced();
    for (let waited = 0; !(await saving.catchUp(writes)) && waited < SETTLE_MS; waited += POLL_MS) {
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    }
    try {
      return await run();
    } finally {
      const write = await saving.save();
      if (write) await announce(write);
    }
  });
}
