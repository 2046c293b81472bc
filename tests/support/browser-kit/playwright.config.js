import { browserConfig } from './src/index.js';

const waitsInVain = /never comes/;

export default browserConfig({
  // Some of these tests pass by failing, which the list reporter would mark with a cross.
  reporter: 'dot',
  projects: [
    { name: 'patient', grepInvert: waitsInVain },
    { name: 'impatient', grep: waitsInVain, expect: { timeout: 500 } },
  ],
});
