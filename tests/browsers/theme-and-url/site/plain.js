import * as stores from './stores.js';

stores.bindAll();
globalThis.app = stores;
