// Tabs, workers and iframes are tested in a browser, in tests/sync.

import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { watchErrors } from '../../test/errors';
import { createStore, patch } from '../index';
import { broadcastTransport, frameTransport, portTransport, sync } from './index';

watchErrors();
afterEach(() => void vi.unstubAllGlobals());

function join(transport, name = 'point') {
  const store = createStore({ x: 0, y: 0 });
  const running = sync(store, { name, transport });
  onTestFinished(running.stop);
  return { store, ...running };
}

const eventually = (store) => expect.poll(store.get, { timeout: 30_000 });

describe('broadcastTransport', () => {
  test('opens no channel on a server, where it would join requests', async () => {
    const Channel = vi.fn();
    vi.stubGlobal('BroadcastChannel', Channel);
    const { store, ready } = join(broadcastTransport());
    patch(store, { x: 1 });
    await ready;
    expect(Channel).not.toHaveBeenCalled();
  });

  test('catches up when the page comes back from the back/forward cache', async () => {
    const openPage = () => {
      const page = new EventTarget();
      vi.stubGlobal('document', {});
      vi.stubGlobal('addEventListener', page.addEventListener.bind(page));
      const fire = (type) =>
        page.dispatchEvent(Object.assign(new Event(type), { persisted: true }));
      return { ...join(broadcastTransport()), fire };
    };
    const [cached, other] = [openPage(), openPage()];
    await Promise.all([cached.ready, other.ready]);
    cached.fire('pagehide');
    patch(cached.store, { x: 1 });
    await eventually(other.store).toEqual({ x: 1, y: 0 });
    patch(other.store, { y: 2 });
    expect(cached.store.get().y).toBe(0);
    cached.fire('pageshow');
    await eventually(cached.store).toEqual({ x: 1, y: 2 });
  });
});

describe('portTransport', () => {
  test('carries several stores beside other messages, and stop() leaves the port open', async () => {
    const { port1, port2 } = new MessageChannel();
    onTestFinished(() => port1.close());
    const [a, b] = [port1, port2].map((port) => join(portTransport(port), 'first'));
    const [c, d] = [port1, port2].map((port) => join(portTransport(port), 'second'));
    port1.postMessage('something else');
    patch(a.store, { x: 1 });
    await eventually(b.store).toEqual({ x: 1, y: 0 });
    b.stop();
    patch(a.store, { x: 2 });
    patch(c.store, { y: 3 });
    await eventually(d.store).toEqual({ x: 0, y: 3 });
    expect(b.store.get()).toEqual({ x: 1, y: 0 });
  });

  test('refuses a window, whose messages may come from anywhere', () => {
    const window: any = { postMessage() {}, addEventListener() {} };
    window.window = window;
    for (const port of [window, undefined, {}]) {
      expect(() => portTransport(port)).toThrow('For a window, use frameTransport()');
    }
  });
});

test('frameTransport refuses an iframe that has no window yet', () => {
  expect(() => frameTransport(null!, { origin: 'https://shop.example' })).toThrow('contentWindow');
});
