import { computed, effect, endBatch, signal, startBatch } from 'alien-signals';

export { computed as track, effect as autorun } from 'alien-signals';
export const store = (value) => signal(value);
export const read = (source) => source();
export const write = (target, value) => target(value);
export const subscribe = (source, run) => effect(() => void run(source()));
export const unsubscribe = (stop) => stop();
export const select = (source, selector, run) =>
  subscribe(
    computed(() => selector(source())),
    run,
  );

export function batch(fn) {
  startBatch();
  try {
    fn();
  } finally {
    endBatch();
  }
}
