// What the root scripts share. It runs before anything is installed, so it imports only from Node.
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

export const noTelemetry = {
  TURBO_TELEMETRY_DISABLED: '1',
  NEXT_TELEMETRY_DISABLED: '1',
  NUXT_TELEMETRY_DISABLED: '1',
  ASTRO_TELEMETRY_DISABLED: '1',
};

const turboCli = join(root, 'node_modules/turbo/bin/turbo');

/** Installs a project's dependencies, unless they were installed from this very lockfile. */
export function install(folder = root) {
  const command = existsSync(join(folder, 'node_modules')) ? 'install' : 'ci';
  return installOnce(folder, '.lockfile-hash', [command, '--include=dev']);
}

/** Installs only the `dependencies` of one workspace, and so none of the tools for testing. */
export function installOnly(workspace) {
  // npm warns of the `engines` of everything in the lockfile, also of what it leaves out here.
  const flags = ['--omit=dev', '--ignore-scripts', '--loglevel=error'];
  return installOnce(root, '.workspace-hash', ['ci', `--workspace=${workspace}`, ...flags]);
}

async function installOnce(folder, stampName, args) {
  const stamp = join(folder, 'node_modules', stampName);
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === lockfileHash(folder)) return;
  console.log('Installing dependencies…');
  await npmIn(folder, ...args, '--prefer-offline');
  writeFileSync(stamp, lockfileHash(folder));
}

export function hasTurbo() {
  return existsSync(turboCli);
}

export function turbo(...args) {
  return runScript(turboCli, ['run', ...args]);
}

export function npm(...args) {
  return npmIn(root, ...args);
}

export function npmIn(folder, ...args) {
  const cli = process.env.npm_execpath;
  if (!cli) fail('Run this through npm, as in `npm start` or `npm test`.');
  return runScript(cli, args, folder);
}

export function fail(message) {
  console.error(message);
  process.exit(1);
}

/** Runs a program with Node itself, which needs no shell on any system. Exits if it fails. */
function runScript(script, args, cwd = root) {
  const child = spawn(process.execPath, [script, ...args], {
    cwd,
    stdio: 'inherit',
    env: { ...process.env, ...noTelemetry },
  });
  const forward = (signal) => child.kill(signal);
  process.on('SIGINT', forward).on('SIGTERM', forward);
  return new Promise((resolve) => {
    child.on('exit', (code) => {
      process.off('SIGINT', forward).off('SIGTERM', forward);
      if (code !== 0 || child.killed) process.exit(code || 1);
      resolve();
    });
  });
}

function lockfileHash(folder) {
  return createHash('sha256')
    .update(readFileSync(join(folder, 'package-lock.json')))
    .digest('hex');
}
