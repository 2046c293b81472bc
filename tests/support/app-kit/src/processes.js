import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { delimiter, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { stripVTControlCharacters } from 'node:util';
import { noTelemetry } from '../../../../scripts/commands.js';

const HOST = '127.0.0.1';

// What npm tells a script about this workspace would steer the npm of another project.
const inherited = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config)|npm_config_((local_)?prefix|workspace)|FORCE_COLOR)/.test(name),
  ),
);

export async function run(folder, command, env) {
  const { closed, output } = launch(folder, command, env);
  if ((await closed) !== 0) throw new Error(`\`${command}\` failed:\n${output()}`);
  return output();
}

/** Sends no request, so the test's first one meets a cold server. */
export async function startServer(folder, command, env) {
  const port = await freePort();
  const { closed, output, kill } = launch(folder, command, { PORT: String(port), HOST, ...env });
  let hasEnded = false;
  closed.then(() => (hasEnded = true));
  while (!(await isListening(port))) {
    if (hasEnded) throw new Error(`\`${command}\` ended before it listened:\n${output()}`);
    await delay(100);
  }
  return { url: `http://${HOST}:${port}`, output, stop: () => (kill(), closed) };
}

function launch(folder, command, env) {
  const PATH = join(folder, 'node_modules/.bin') + delimiter + process.env.PATH;
  const child = spawn(command, {
    cwd: folder,
    env: { ...inherited, ...noTelemetry, PATH, ...env },
    shell: true,
    stdio: ['ignore', 'pipe', 'pipe'],
    // A process group of its own, so that stopping npm also stops the server under it.
    detached: true,
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));

  const kill = () => {
    try {
      process.kill(-child.pid, 'SIGKILL');
    } catch (error) {
      if (error.code !== 'ESRCH') throw error;
    }
  };
  process.prependListener('exit', kill);
  const closed = once(child, 'close').then(([code]) => (process.off('exit', kill), code));
  return { closed, kill, output: () => stripVTControlCharacters(output) };
}

async function freePort() {
  const server = createServer().listen(0, HOST);
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

function isListening(port) {
  return new Promise((resolve) => {
    const socket = connect(port, HOST, () => (socket.destroy(), resolve(true)));
    socket.on('error', () => resolve(false));
  });
}
