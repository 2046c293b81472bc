import { hostSuite, serveSite } from '../apps/suite.js';

const at = serveSite(new URL('../dist/single-spa', import.meta.url));

hostSuite(() => at('/'), { copiesOfCore: 3 });
