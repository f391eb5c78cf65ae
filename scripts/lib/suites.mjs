// What each suite sets up and runs. A failure ends the script.
import path from 'node:path';
import { sidecarFolder } from './build.mjs';
import { installCodeServer, linkRipgrep, modulesFolder } from './code-server.mjs';
import { compileForExtensionHost, compileProgram } from './compile-tests.mjs';
import { runOnExfat, runOnWindowsNode } from './elsewhere.mjs';
import { buildForWine, PLATFORMS, testEmulated } from './emulation.mjs';
import { filesForOtherPlatform, filesOf, mochaArguments } from './mocha.mjs';
import { cacheFolder, fail, projectRoot } from './project.mjs';
import { run, runNode } from './run.mjs';
import { installPeers, installPythonPeers, requireBrowser } from './system.mjs';
import { packageVsix } from './vsix.mjs';

/** @typedef {import('./mocha.mjs').Selection} Selection */

/** code-server does not run on Windows, and the gestures of `smoke` and `ui` use Linux's keys. */
export const DEFAULT_SUITES =
  process.platform === 'linux' ? ['rust', 'unit', 'editor', 'smoke'] : ['rust', 'unit', 'desktop'];

/** @type {Record<string, (selection: Selection) => void | Promise<void>>} */
export const SUITES = {
  rust({ grep, isFull }) {
    const filters = [...(grep ? [grep] : []), ...(grep || isFull ? ['--include-ignored'] : [])];
    run('cargo', ['test', '--locked', '--tests', '--', ...filters], { cwd: sidecarFolder });
  },
  async unit(selection) {
    installPeers();
    installPythonPeers();
    run(process.execPath, await mochaArguments('unit', filesOf('unit', selection), selection, { inParallel: true }));
  },
  async editor({ files }) {
    await prepareEditor([]);
    await compileForExtensionHost('editor');
    runNode(await compileProgram('editor/in-code-server'), [], { HASHWRIGHT_FILES: files.join() });
  },
  async desktop({ files }) {
    await compileForExtensionHost('editor');
    runNode(await compileProgram('editor/in-desktop'), [], { HASHWRIGHT_FILES: files.join() });
  },
  async smoke(selection) {
    await prepareEditor(['native']);
    await runInTurn('smoke', selection);
  },
  async ui(selection) {
    installPeers();
    await prepareEditor(['native', 'web', 'universal']);
    await runInTurn('ui', selection);
  },
  async windows(selection) {
    const sidecar = selection.binary ?? buildForWine();
    if (!selection.binary && !selection.grep && selection.files.length === 0) testEmulated(PLATFORMS.windows);
    const args = await mochaArguments('unit-on-windows', filesForOtherPlatform(selection), selection, {
      inParallel: true,
    });
    await runOnWindowsNode(args, sidecar);
  },
  async exfat(selection) {
    installPeers();
    installPythonPeers();
    const args = await mochaArguments('unit-on-exfat', filesForOtherPlatform(selection), selection, {
      inParallel: true,
    });
    const obstacle = runOnExfat(args);
    if (obstacle === undefined) return;
    // Nobody reads the log of a job that passed.
    if (process.env['GITHUB_ACTIONS']) fail(`The exfat suite cannot run: ${obstacle}.`);
    console.warn(`The exfat suite is skipped: ${obstacle}.`);
  },
  install: (selection) => runInTurn('install', selection),
  async bench({ grep = '' }) {
    installPeers();
    // A distribution's b3sum can be years old.
    const peers = path.join(cacheFolder, 'peers');
    run('cargo', ['install', 'b3sum', '--locked', '--quiet', '--root', peers]);
    process.env['PATH'] = path.join(peers, 'bin') + path.delimiter + (process.env['PATH'] ?? '');
    if ('commands'.match(grep)) installCodeServer();
    process.env['HASHWRIGHT_EDITOR_MODULES'] = modulesFolder;
    if ('editor'.match(grep)) await prepareEditor(['native']);
    await compileForExtensionHost('bench');
    runNode(await compileProgram('bench/main'));
  },
  fuzz: async () => runNode(await compileProgram('fuzz/main')),
  async screenshots() {
    await prepareEditor(['native']);
    runNode(await compileProgram('ui/screenshots'));
  },
  'record-release': async () => runNode(await compileProgram('released/record')),
};

/**
 * @param {string} suite
 * @param {Selection} selection
 * @returns {Promise<void>}
 */
async function runInTurn(suite, selection) {
  run(process.execPath, await mochaArguments(suite, filesOf(suite, selection), selection));
}

/** @type {Set<string>} */
const packed = new Set();

/**
 * @param {('native' | 'web' | 'universal')[]} packages Each is packed once, and named in `HASHWRIGHT_VSIX_NATIVE` or the like.
 * @returns {Promise<void>}
 */
async function prepareEditor(packages) {
  process.env['HASHWRIGHT_BROWSER'] = requireBrowser();
  installCodeServer();
  linkRipgrep();
  for (const name of packages.filter((name) => !packed.has(name))) {
    const target = name === 'native' ? undefined : name;
    process.env[`HASHWRIGHT_VSIX_${name.toUpperCase()}`] = await packageVsix({
      target,
      folder: path.join(projectRoot, 'out'),
    });
    packed.add(name);
  }
}
