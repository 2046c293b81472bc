// In the iframe, before anything reads the cart
import { connectContract } from '@crosstore/core/remote';
import { frameTransport } from '@crosstore/core/sync';
import { cart } from './contracts';

connectContract(cart, { transport: frameTransport(parent, { origin: 'https://shop.example' }) });
