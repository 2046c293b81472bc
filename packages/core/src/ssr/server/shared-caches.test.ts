import { expect, test, vi } from 'vitest';
import { onStoreUse, sharedCacheHeaders } from '../../adapter/index';
import { createStore } from '../../index';
import { withScope } from './index';

const FUTURE = 'Fri, 01 Jan 2100 00:00:00 GMT';

test.each([
  ['Cache-Control', 'public'],
  ['Cache-Control', 'max-age=60'],
  ['Cache-Control', 'max-age=0, S-MAXAGE=60'],
  ['Cache-Control', 'max-age=0, stale-while-revalidate=60'],
  ['Cache-Control', 'private="set-cookie", max-age=60'],
  ['CDN-Cache-Control', 'max-age=60'],
  ['Vercel-CDN-Cache-Control', 'max-age=60'],
  ['Surrogate-Control', 'max-age=60'],
  ['Expires', FUTURE],
  ['X-Accel-Expires', 60],
  ['X-Accel-Expires', '@4102444800'],
  ['Edge-Control', 'cache-maxage=1d'],
  ['Edge-Control', '!no-store'],
  ['Edge-Control', 'dca=esi, !no-store, max-age=600s'],
  ['Edge-Control', 'downstream-ttl=5m'],
])('%s: %s shares a response', (name, value) => {
  expect(sharedCacheHeaders(Object.entries({ [name]: value }))).toEqual([name.toLowerCase()]);
});

test.each([
  {},
  { 'cache-control': 'private, max-age=60', expires: FUTURE },
  { 'cache-control': 'public, no-cache' },
  { 'cache-control': 'no-store' },
  { 'cache-control': 'public, max-age=0, must-revalidate' },
  { 'cache-control': 'max-age=60, s-maxage=0' },
  { expires: '0' },
  { 'x-accel-expires': '0' },
  { 'x-accel-expires': 'off' },
  { 'x-accel-expires': '@1' },
  { 'edge-control': 'no-store, cache-maxage=1d' },
  { 'edge-control': 'bypass-cache' },
  { 'edge-control': 'cache-maxage=0s, dca=esi' },
])('%j does not', (headers) => {
  expect(sharedCacheHeaders(new Headers(headers))).toEqual([]);
});

test("a proxy's own header shares a response that Cache-Control calls private", () => {
  const headers = { 'cache-control': 'private', 'x-accel-expires': '60' };
  expect(sharedCacheHeaders(new Headers(headers))).toEqual(['x-accel-expires']);
});

test('onStoreUse hears the reads and writes of its scope alone', () => {
  const count = createStore(0);
  const listener = vi.fn();
  withScope(() => {
    onStoreUse(listener);
    withScope(() => count.set(1));
    expect(listener).not.toHaveBeenCalled();
    for (const use of [count.get, () => count.set(2), count.get]) {
      listener.mockClear();
      use();
      expect(listener).toHaveBeenCalled();
    }
  });
});
