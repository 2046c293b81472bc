import { computed, createStore } from '@crosstore/core';
import { expect, test } from 'vitest';
import type { Bench } from '../bench';

function refuseNegative(count: number) {
  if (count < 0) throw new Error('negative');
  return count;
}

export function failures({ act, problems, read }: Bench) {
  /** Frameworks also log what their boundaries catch. */
  const expectSurfaced = (view) => {
    const logged = problems.splice(0);
    expect(view.caught.length ? view.caught : logged).toContain('negative');
  };

  const readers = {
    selector: (count) => read(count, refuseNegative),
    'computed store': (count) => read(computed(() => refuseNegative(count.get()))),
  };

  for (const [name, readFrom] of Object.entries(readers)) {
    test.each([1, 2])(`a failing ${name} surfaces, and recovers to %i`, async (recovered) => {
      const count = createStore(1);
      const view = await readFrom(count);
      const bystander = await read(count);

      await act(() => count.set(-1));
      expectSurfaced(view);
      expect(bystander.text()).toBe('-1');

      await act(() => count.set(recovered));
      await view.retry();
      expect(view.text()).toBe(`${recovered}`);
      await act(() => count.set(3));
      expect(view.text()).toBe('3');
    });

    test(`a ${name} that is put right before the next render is no fault`, async () => {
      const count = createStore(1);
      const view = await readFrom(count);
      await act(() => [count.set(-1), count.set(2)]);
      expect(view.text()).toBe('2');
      expect(view.caught).toEqual([]);
    });
  }
}
