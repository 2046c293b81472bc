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

/** Installs a project's dependencies, unless they were installed from this very lockfile. */
export async function install(folder = root) {
  const modules = join(folder, 'node_modules');
  const stamp = join(modules, '.lockfile-hash');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === lockfileHash(folder)) return;
  console.log('Installing dependencies…');
  await npmIn(folder, existsSync(modules) ? 'install' : 'ci', '--include=dev', '--prefer-offline');
  writeFileSync(stamp, lockfileHash(folder));
}

export function turbo(...args) {
  return runScript(join(root, 'node_modules/turbo/bin/turbo'), ['run', ...args]);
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
