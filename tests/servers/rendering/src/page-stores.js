import * as core from '@crosstore/core';
import { createStores } from './stores.js';

export const page = core.shared('page', () => createStores(core));
