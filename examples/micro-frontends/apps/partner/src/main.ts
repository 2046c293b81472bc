// The shop's end of the widget, which may read the cart and add to it, and nothing else.
import { provide } from '@crosstore/core';
import { serveContract } from '@crosstore/core/remote';
import { frameTransport } from '@crosstore/core/sync';
import type { Mount } from '../../../common/mount';
import { fetchOrigins } from '../../../common/origins';
import { cart, partnerCart } from '../../../contract';
import styles from './frame.module.css';

const START_TIMEOUT = 8000;

// This owner is there even while the cart's is not, so the widget's calls wait on the shop's page,
// in line with those of the other apps.
provide(partnerCart, { owner: 'partner', store: cart, actions: { add: cart.actions.add } });

export const mount: Mount = async (target) => {
  const { widget: origin } = await fetchOrigins();
  const frame = Object.assign(document.createElement('iframe'), {
    src: origin,
    title: 'Northside Roasters',
    className: styles.frame,
  });
  target.append(frame);
  const widget = frame.contentWindow!;
  await whenStarted(widget, origin);

  const transport = frameTransport(widget, { origin });
  const stop = serveContract(partnerCart, { transport, actions: ['add'] });
  return () => {
    stop();
    frame.remove();
  };
};

/** An iframe does not say when its page or its script fails, so the widget says when it works. */
function whenStarted(widget: Window, origin: string): Promise<void> {
  const listening = new AbortController();
  return new Promise<void>((resolve, reject) => {
    const onMessage = (event: MessageEvent) => {
      if (event.source === widget && event.origin === origin && event.data === 'started') resolve();
    };
    addEventListener('message', onMessage, { signal: listening.signal });
    setTimeout(() => reject(new Error(`The widget at ${origin} did not start.`)), START_TIMEOUT);
  }).finally(() => listening.abort());
}
