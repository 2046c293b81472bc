export { createProofApp, edit } from './proof-app.js';
export { describeControl } from './control.js';
export { describeIntegration, ownData } from './integration.js';
