export { createProofApp, edit } from './proof-app.js';
export { describeCart } from './cart.js';
export { describeControl } from './control.js';
export { describeIntegration, ownData } from './integration.js';
