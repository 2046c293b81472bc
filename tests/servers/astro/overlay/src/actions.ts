// Astro takes this file before actions/index.ts.
import { server as shop } from './actions/index';
import { greet } from './proof/actions';

export const server = { ...shop, greet };
