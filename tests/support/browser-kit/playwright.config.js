import { browserConfig } from './src/index.js';

// Some of these tests pass by failing, which the list reporter would mark with a cross.
export default browserConfig({ reporter: 'dot', expect: { timeout: 3_000 } });
