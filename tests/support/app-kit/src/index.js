export { createApp } from './create-app.js';
export { findWrongResponses, textOf } from './visitors.js';
