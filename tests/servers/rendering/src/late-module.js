import * as core from '@crosstore/core';
import { createStores } from './stores.js';

export const stores = createStores(core);
