// A widget that lets the test call any action.
import { connectContract } from '@crosstore/core/remote';
import { frameTransport } from '@crosstore/core/sync';
import { fetchOrigins } from '../common/origins';
import { partnerCart } from '../contract';

const { shop } = await fetchOrigins();
connectContract(partnerCart, { transport: frameTransport(parent, { origin: shop }) });
Object.assign(window, { actions: partnerCart.actions });
parent.postMessage('started', shop);
