// Builds what the benchmarks load, then runs those named on the command line, or all of them.
import { install, npm, turbo } from './commands.js';

await install();
await turbo('build', '--filter=@crosstore/bench^...', '--output-logs=errors-only');
await npm('run', 'bench', '--silent', '--workspace=bench', '--', ...process.argv.slice(2));
