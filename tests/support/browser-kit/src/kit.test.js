import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { findBrowser, findHeadlessShell } from './find-browser.js';
import { startExample } from './start-example.js';

let folder;
beforeEach(() => void (folder = mkdtempSync(join(tmpdir(), 'browser-kit-'))));
afterEach(() => rmSync(folder, { recursive: true }));

function write(name, text = '') {
  writeFileSync(join(folder, name), text, { mode: 0o755 });
  return join(folder, name);
}

describe('findBrowser', () => {
  test('prefers CHROME_PATH to PATH', () => {
    const [onPath, chosen] = [write('google-chrome'), write('my-browser')];
    expect(findBrowser({ PATH: folder }, 'linux')).toBe(onPath);
    expect(findBrowser({ PATH: folder, CHROME_PATH: chosen }, 'linux')).toBe(chosen);
  });

  test('refuses a CHROME_PATH that is not a program', () => {
    expect(() => findBrowser({ CHROME_PATH: folder }, 'linux')).toThrow('not a program');
  });

  test('says how to get a browser when there is none', () => {
    expect(() => findBrowser({ PATH: folder }, 'linux')).toThrow(/install chromium.*CHROME_PATH/s);
  });
});

test('the headless shell is optional, and yields to CHROME_PATH', () => {
  expect(findHeadlessShell({ PATH: folder }, 'linux')).toBeUndefined();
  const [shell, chosen] = [write('chromium-headless-shell'), write('my-browser')];
  expect(findHeadlessShell({ PATH: folder }, 'linux')).toBe(shell);
  expect(findHeadlessShell({ PATH: folder, CHROME_PATH: chosen }, 'linux')).toBeUndefined();
});

describe('startExample', { timeout: 60_000 }, () => {
  beforeEach(() => void write('package.json', '{ "scripts": { "start": "node main.mjs" } }'));

  test('reads the address, and stops the server', async () => {
    write(
      'main.mjs',
      `import { createServer } from 'node:http';
      const server = createServer((_, response) => response.end('hello'));
      server.listen(process.env.PORT, '127.0.0.1', () =>
        console.log('Open http://127.0.0.1:' + server.address().port));`,
    );
    const example = await startExample(folder);
    expect(await (await fetch(example.url)).text()).toBe('hello');
    await example.stop();
    await expect(fetch(example.url)).rejects.toThrow();
  });

  test('shows the output of an example that fails', async () => {
    write('main.mjs', `throw new Error('nothing was built');`);
    await expect(startExample(folder)).rejects.toThrow('nothing was built');
  });
});
