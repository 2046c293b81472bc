import { getEventListeners } from 'node:events';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { installExtension } from '../../test/extension';
import {
  autorun,
  createEvent,
  createStore,
  intercept,
  listen,
  onStoreError,
  validate,
} from '../index';
import { devtools, logger } from '../devtools/index';

afterEach(() => void vi.unstubAllGlobals());

/** Each starts something that calls `hit` when `count` is written. */
const features = {
  autorun: (count, hit, options) => autorun(() => void (count.get() && hit()), options),
  listen: (count, hit, options) => listen(count, hit, options),
  intercept: (count, hit, options) =>
    intercept(count, ({ value }, next) => (hit(), next(value)), options),
  validate: (count, hit, options) =>
    validate(
      count,
      z.number().refine(() => (hit(), true)),
      options,
    ),
  logger: (count, hit, options) => logger(count, { console: { log: hit }, ...options }),
  on(count, hit, options) {
    const event = createEvent();
    listen(count, event.emit);
    return event.on(hit, options);
  },
  onStoreError(count, hit, options) {
    vi.stubGlobal('reportError', () => {});
    listen(count, () => JSON.parse('{'));
    return onStoreError(hit, options);
  },
  devtools(count, hit, options) {
    const monitor = installExtension();
    const stop = devtools({ count }, options);
    monitor.entries.push = hit;
    return stop;
  },
};

describe.each(Object.entries(features))('%s', (_, start) => {
  function setUp(signal) {
    const [count, hit] = [createStore(0), vi.fn()];
    return { count, hit, stop: start(count, hit, { signal }) };
  }

  test('stops when its signal aborts', () => {
    const controller = new AbortController();
    const { count, hit, stop } = setUp(controller.signal);
    count.set(1);
    controller.abort();
    count.set(2);
    stop();
    expect(hit).toHaveBeenCalledOnce();
  });

  test('starts nothing if it has aborted already', () => {
    const { count, hit, stop } = setUp(AbortSignal.abort());
    count.set(1);
    stop();
    expect(hit).not.toHaveBeenCalled();
  });

  test('leaves no listener on the signal once stopped', () => {
    const { signal } = new AbortController();
    const { stop } = setUp(signal);
    expect(getEventListeners(signal, 'abort')).toHaveLength(1);
    stop();
    expect(getEventListeners(signal, 'abort')).toEqual([]);
  });

  test('refuses the controller in place of its signal', () => {
    expect(() => setUp(new AbortController())).toThrow('Pass controller.signal');
  });
});

test('an autorun that aborts in its first run is cleaned up', () => {
  const controller = new AbortController();
  const cleanup = vi.fn();
  autorun(() => (controller.abort(), cleanup), { signal: controller.signal });
  expect(cleanup).toHaveBeenCalledOnce();
});

test('an autorun that throws, or ends with its parent, leaves no listener', () => {
  const { signal } = new AbortController();
  expect(() => autorun(() => JSON.parse('{'), { signal })).toThrow(SyntaxError);
  autorun(() => void autorun(() => {}, { signal }))();
  expect(getEventListeners(signal, 'abort')).toEqual([]);
});
