import { pageWindow } from '../runtime/page-window';
import type { Transport } from '../runtime/transport';

export type { Transport, TransportClient, TransportConnection } from '../runtime/transport';

/** A `MessagePort`, a `Worker`, or `self` inside a worker. */
export interface PortLike {
  postMessage(message: unknown): void;
  addEventListener(type: 'message', listener: (event: object) => void): void;
  removeEventListener(type: 'message', listener: (event: object) => void): void;
  start?(): void;
}

/**
 * Reaches the tabs, iframes and workers of this origin. On a server it reaches nobody.
 *
 * @example
 * sync(cart, { name: 'cart', transport: broadcastTransport() });
 */
export function broadcastTransport(): Transport {
  return {
    connect(client) {
      // Node has the class too, and there it would join the stores of different requests.
      const isBrowser = globalThis.document || 'importScripts' in globalThis;
      if (!isBrowser || !globalThis.BroadcastChannel) return undefined;
      const open = (): BroadcastChannel => {
        const opened: NodeChannel = new BroadcastChannel(`crosstore:${client.name}`);
        opened.onmessage = ({ data }) => client.receive(data);
        opened.unref?.();
        return opened;
      };
      let channel: BroadcastChannel | undefined = open();
      const close = (): void => (channel = void channel?.close());
      // A message for a page in the back/forward cache would evict it.
      const stopHiding = onCached('pagehide', close);
      const stopShowing = onCached('pageshow', () => {
        channel ??= open();
        client.reconnected();
      });
      return {
        send(message) {
          // The page's own `pagehide` handlers may still write.
          const events = channel ?? open();
          events.postMessage(message);
          if (!channel) events.close();
        },
        close() {
          stopHiding();
          stopShowing();
          close();
        },
      };
    },
  };
}

/** Under jsdom the channel is Node's, which would keep the process alive. */
type NodeChannel = BroadcastChannel & { unref?(): void };

/**
 * Reaches the other end of a `MessagePort` or a `Worker`. Stopping the sync leaves that open.
 *
 * @example
 * sync(job, { name: 'job', transport: portTransport(worker) }); // in the page
 * sync(job, { name: 'job', transport: portTransport(self) }); // in the worker
 */
export function portTransport(port: PortLike): Transport {
  const isWindow = (port as Partial<Window> | undefined)?.window === (port as unknown);
  if (isWindow || !port?.postMessage || !port.addEventListener) {
    throw new TypeError(
      "Crosstore: portTransport() takes a MessagePort, a Worker or a worker's self. For a window, use frameTransport().",
    );
  }
  return {
    connect(client) {
      const listener = (event: object): void => client.receive((event as MessageEvent).data);
      port.addEventListener('message', listener);
      port.start?.();
      const stopShowing = onCached('pageshow', client.reconnected);
      return {
        send: (message) => port.postMessage(message),
        close() {
          stopShowing();
          port.removeEventListener('message', listener);
        },
      };
    },
  };
}

/**
 * Reaches one other window, such as an iframe or its parent, while that shows a page of exactly
 * `origin`. No other window or origin can read or write the store through it.
 *
 * @example
 * frameTransport(iframe.contentWindow!, { origin: 'https://widget.example' }); // in the host
 * frameTransport(window.parent, { origin: 'https://shop.example' }); // in the iframe
 */
export function frameTransport(target: Window, options: { origin: string }): Transport {
  const origin = options?.origin;
  if (!isExactOrigin(origin)) {
    throw new TypeError(
      `Crosstore: frameTransport() needs an exact origin, and "${origin}" is none. Give one like "https://shop.example", with no path or wildcard.`,
    );
  }
  if (typeof target?.postMessage !== 'function') {
    throw new TypeError(
      'Crosstore: frameTransport() needs a window. Add the iframe to the page, then pass its contentWindow.',
    );
  }
  return {
    connect(client) {
      const listener = (event: MessageEvent): void => {
        if (event.origin === origin && event.source === target) client.receive(event.data);
      };
      pageWindow().addEventListener('message', listener);
      const stopShowing = onCached('pageshow', client.reconnected);
      return {
        send(message) {
          if (mayShow(target, origin)) target.postMessage(message, origin);
        },
        close() {
          stopShowing();
          pageWindow().removeEventListener('message', listener);
        },
      };
    },
  };
}

function isExactOrigin(origin: string): boolean {
  try {
    return new URL(origin).origin === origin && !/\*|%2A/.test(origin);
  } catch {
    return false;
  }
}

/** An iframe that has yet to load is blank, and posting to it would fill the console with warnings. */
function mayShow(target: Window, origin: string): boolean {
  try {
    return (target.origin ?? origin) === origin;
  } catch {
    return true;
  }
}

/** Hears, ahead of the page's own listeners, that it goes into the back/forward cache or comes out. */
function onCached(type: 'pagehide' | 'pageshow', handler: () => void): () => void {
  const listener = (event: PageTransitionEvent): void => {
    if (event.persisted) handler();
  };
  pageWindow().addEventListener?.(type, listener, { capture: true });
  return () => pageWindow().removeEventListener?.(type, listener, { capture: true });
}
