// Bundled apart from plain.js, so it has its own stores and its own copy of the library.
import * as stores from './stores.js';

stores.bindAll();
globalThis.second = stores;
