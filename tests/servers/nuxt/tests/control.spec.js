import { describeControl } from '@crosstore/integration-suite';
import { nuxt } from './nuxt.js';

describeControl(nuxt);
