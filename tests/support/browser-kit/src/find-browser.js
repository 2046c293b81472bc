import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const commands = [
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'chrome',
];

/**
 * The path of a Chromium or Chrome: `CHROME_PATH`, else one on `PATH`, else one in the place where
 * its installer puts it on macOS or Windows.
 *
 * @param {NodeJS.ProcessEnv} env
 * @param {NodeJS.Platform} platform
 * @returns {string}
 */
export function findBrowser(env = process.env, platform = process.platform) {
  if (env.CHROME_PATH) {
    if (isProgram(env.CHROME_PATH)) return env.CHROME_PATH;
    throw new Error(
      `CHROME_PATH is "${env.CHROME_PATH}", which is not a program. Set it to the executable of Chromium or Chrome, or unset it.`,
    );
  }
  const found = [...onPath(commands, env, platform), ...installPaths(env, platform)].find(
    isProgram,
  );
  if (found) return found;
  throw new Error(
    [
      'The browser tests need Chromium or Chrome, and none was found. Install one:',
      '  Debian:  sudo apt-get install chromium',
      '  macOS:   brew install --cask google-chrome',
      '  Windows: winget install Google.Chrome',
      'or set CHROME_PATH to the executable of one that you have.',
    ].join('\n'),
  );
}

/**
 * The path of Chromium's headless shell, if it is on `PATH` and `CHROME_PATH` asks for no other browser.
 * It has no window to build for each page, and so opens one in half the time.
 *
 * @param {NodeJS.ProcessEnv} env
 * @param {NodeJS.Platform} platform
 * @returns {string | undefined}
 */
export function findHeadlessShell(env = process.env, platform = process.platform) {
  if (env.CHROME_PATH) return undefined;
  return onPath(['chromium-headless-shell'], env, platform).find(isProgram);
}

/**
 * The path of a Firefox: `FIREFOX_PATH`, else one on `PATH` or where its installer puts it.
 *
 * @param {NodeJS.ProcessEnv} env
 * @param {NodeJS.Platform} platform
 * @returns {string}
 */
export function findFirefox(env = process.env, platform = process.platform) {
  const usual = [
    ...onPath(['firefox-esr', 'firefox'], env, platform),
    '/Applications/Firefox.app/Contents/MacOS/firefox',
    join(env.PROGRAMFILES ?? '/', 'Mozilla Firefox/firefox.exe'),
  ];
  const found = (env.FIREFOX_PATH ? [env.FIREFOX_PATH] : usual).find(isProgram);
  if (found) return found;
  throw new Error(
    'The storage and tab tests need Firefox, and none was found. Install it (Debian: sudo apt-get install firefox-esr), or set FIREFOX_PATH to its executable.',
  );
}

/**
 * @param {string[]} names
 * @param {NodeJS.ProcessEnv} env
 * @param {NodeJS.Platform} platform
 */
function onPath(names, env, platform) {
  const folders = env.PATH?.split(delimiter).filter(Boolean) ?? [];
  const suffix = platform === 'win32' ? '.exe' : '';
  return names.flatMap((name) => folders.map((folder) => join(folder, name + suffix)));
}

/**
 * Options for Playwright's `chromium.launch`: a browser with no traffic of its own.
 *
 * @param {string} executablePath
 * @returns {import('@playwright/test').LaunchOptions}
 */
export function launchOptions(executablePath = findBrowser()) {
  return {
    executablePath,
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
    ],
  };
}

/**
 * @param {NodeJS.ProcessEnv} env
 * @param {NodeJS.Platform} platform
 */
function installPaths(env, platform) {
  if (platform === 'darwin') {
    return ['Google Chrome', 'Chromium'].map(
      (name) => `/Applications/${name}.app/Contents/MacOS/${name}`,
    );
  }
  if (platform !== 'win32') return [];
  return [env.PROGRAMFILES, env['PROGRAMFILES(X86)'], env.LOCALAPPDATA].flatMap((folder) =>
    folder ? join(folder, 'Google/Chrome/Application/chrome.exe') : [],
  );
}

/** @param {string} path */
function isProgram(path) {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
