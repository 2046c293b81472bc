// In the host
import { serveContract } from '@crosstore/core/remote';
import { frameTransport } from '@crosstore/core/sync';
import { cart } from './contracts';

const widget = document.querySelector('iframe')!.contentWindow!;

serveContract(cart, {
  transport: frameTransport(widget, { origin: 'https://widget.example' }),
  actions: ['add'],
});
