// Installs if need be, then runs the Turbo tasks named on the command line.
import { install, turbo } from './commands.js';

await install();
await turbo(...process.argv.slice(2));
