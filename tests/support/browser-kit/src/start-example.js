import { spawn, spawnSync } from 'node:child_process';
import { stripVTControlCharacters } from 'node:util';

const addressPattern = /http:\/\/(?:127\.0\.0\.1|localhost):\d+(?=[\s/])/;
const isWindows = process.platform === 'win32';

/**
 * Runs `npm start` in a built example, with `PORT=0`, until it prints a loopback address.
 *
 * @example
 * const shop = await startExample(new URL('..', import.meta.url));
 * await page.goto(shop.url);
 * await shop.stop();
 *
 * @param {string | URL} folder
 * @param {NodeJS.ProcessEnv} env Added to the environment.
 * @returns {Promise<{ url: string, stop(): Promise<void> }>} `url` has no trailing slash.
 */
export function startExample(folder, env = {}) {
  const child = spawn('npm start --silent', {
    cwd: folder,
    env: { ...process.env, PORT: '0', ...env },
    shell: true,
    stdio: ['ignore', 'pipe', 'pipe'],
    // A process group of its own, so that stopping npm also stops the server under it.
    detached: !isWindows,
  });
  const kill = () => killTree(child);
  process.on('exit', kill);
  const closed = new Promise((resolve) => child.on('close', resolve));
  closed.then(() => process.off('exit', kill));

  async function stop() {
    kill();
    await closed;
  }

  return new Promise((resolve, reject) => {
    let output = '';
    /** @param {Buffer} chunk */
    function read(chunk) {
      output += chunk;
      const [url] = stripVTControlCharacters(output).match(addressPattern) ?? [];
      if (url) resolve({ url, stop });
    }
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    child.on('error', reject);
    closed.then(() =>
      reject(new Error(`npm start in ${folder} ended before it printed an address:\n${output}`)),
    );
  });
}

/** @param {import('node:child_process').ChildProcess} child */
function killTree({ pid, exitCode, signalCode }) {
  if (pid === undefined || exitCode !== null || signalCode !== null) return;
  if (isWindows) spawnSync('taskkill', ['/pid', String(pid), '/t', '/f']);
  else process.kill(-pid);
}
