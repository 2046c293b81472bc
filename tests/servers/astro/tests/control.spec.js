import { describeControl } from '@crosstore/integration-suite';
import { astro } from './astro.js';

describeControl(astro);
