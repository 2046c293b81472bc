import * as stores from './stores.js';

globalThis.app = stores;
