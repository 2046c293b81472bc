import { onTestFinished } from 'vitest';
import type { Driver, Scene } from './driver';

export type Bench = ReturnType<typeof createBench>;

const asText = (value) => (typeof value === 'object' ? JSON.stringify(value) : String(value));

/** What the cases work with: a driver, wrapped so that it records and cleans up. */
export function createBench(driver: Driver, problems: string[]) {
  /** A turn of the event loop lets the checks that adapters put off run too. */
  const act = async (job: () => unknown = () => {}) => {
    await driver.act(job);
    await driver.act(() => new Promise((resolve) => setTimeout(resolve)));
  };

  async function mount(scene: Scene, { format = asText, ...props }: Record<string, any>) {
    const renders: string[] = [];
    const values: unknown[] = [];
    const show = (...shown) => {
      const text = format(...shown);
      values.push(shown[0]);
      renders.push(text);
      return text;
    };
    const caught: string[] = [];
    const mounted = driver.mount(scene, { ...props, show }, (error: any) => {
      caught.push(error.message);
    });
    let isMounted = true;
    const unmount = () =>
      driver.act(() => {
        if (isMounted) mounted.unmount();
        isMounted = false;
      });
    onTestFinished(async () => void (await unmount()));
    await act();

    return {
      values,
      caught,
      unmount,
      text: () => mounted.container.textContent,
      /** The texts rendered since the last call. */
      takeRenders: () => renders.splice(0),
      setProps: (next) => act(() => mounted.setProps(next)),
      retry: () => act(() => mounted.retry?.()),
    };
  }

  const read = (store, selector?, more = {}) => mount('Reader', { store, selector, ...more });
  return { driver, problems, act, mount, read };
}
