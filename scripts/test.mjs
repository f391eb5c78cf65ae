// npm test [-- SUITE… --grep TEXT --newest --binary FILE]
import path from 'node:path';
import { parseArgs } from 'node:util';
import { buildAll, sidecarFolder } from './lib/build.mjs';
import { compileTests } from './lib/compile-tests.mjs';
import { cacheFolder, fail, projectRoot } from './lib/project.mjs';
import { run, runNode } from './lib/run.mjs';
import { runOnExfat, runOnWindowsNode } from './lib/elsewhere.mjs';
import { installPeers, installPythonPeers, requireBrowser } from './lib/system.mjs';
import { packageVsix } from './lib/vsix.mjs';

const { values, positionals } = parseArgs({
  options: { grep: { type: 'string' }, newest: { type: 'boolean' }, binary: { type: 'string' } },
  allowPositionals: true,
});
if (values.newest) process.env['HASHWRIGHT_EDITOR'] = 'newest';
if (values.grep) process.env['HASHWRIGHT_GREP'] = values.grep;

/** Each second try is printed, with the first one's error. */
const SECOND_TRY = ['--retries=1', '--reporter=./scripts/lib/reporter.cjs'];

/** @type {Record<string, () => void | Promise<void>>} */
const SUITES = {
  rust: () => void run('cargo', ['test', '--locked'], { cwd: sidecarFolder }),
  unit() {
    installPeers();
    installPythonPeers();
    mocha('unit');
  },
  // On a busy machine, Node under Wine can die of an access violation.
  windows: () => runOnWindowsNode([...mochaArguments('unit'), ...SECOND_TRY], values.binary),
  exfat() {
    installPeers();
    installPythonPeers();
    const obstacle = runOnExfat(mochaArguments('unit'));
    if (obstacle !== undefined) console.warn(`The exfat suite is skipped: ${obstacle}.`);
  },
  async editor() {
    await prepareEditor([]);
    runNode('out/editor/in-code-server.mjs');
  },
  async ui() {
    await prepareEditor([undefined, 'web', 'universal']);
    // The workbench now and then drops a gesture.
    mocha('ui', SECOND_TRY);
  },
  install: () => mocha('install'),
  desktop: () => runNode('out/editor/in-desktop.mjs'),
  async bench() {
    installPeers();
    // A distribution's b3sum can be years old.
    const peers = path.join(cacheFolder, 'peers');
    run('cargo', ['install', 'b3sum', '--locked', '--quiet', '--root', peers]);
    process.env['PATH'] = path.join(peers, 'bin') + path.delimiter + (process.env['PATH'] ?? '');
    const { installCodeServer, modulesFolder } = await import('./lib/code-server.mjs');
    if ('commands'.match(values.grep ?? '')) installCodeServer();
    process.env['HASHWRIGHT_EDITOR_MODULES'] = modulesFolder;
    if ('editor'.match(values.grep ?? '')) await prepareEditor([undefined]);
    runNode('out/bench/main.mjs');
  },
  fuzz: () => runNode('out/fuzz/main.mjs'),
  async screenshots() {
    await prepareEditor([undefined]);
    runNode('out/ui/screenshots.mjs');
  },
};

const isLinux = process.platform === 'linux';
const usual = ['rust', 'unit', ...(isLinux ? ['editor', 'ui'] : ['desktop']), 'install'];
const chosen = positionals.length > 0 ? positionals : usual;
if (chosen === usual && !isLinux)
  console.warn(
    "The ui suite is skipped: it drives code-server with Linux's keys. The editor suite runs in desktop VS Code.",
  );
const suites = chosen.map((name) => SUITES[name] ?? fail(`The suites are ${Object.keys(SUITES).join(', ')}.`));
await buildAll();
await compileTests();
for (const suite of suites) await suite();

/**
 * @param {(string | undefined)[]} targets The packages to make; `undefined` is this machine's.
 * @returns {Promise<void>}
 */
async function prepareEditor(targets) {
  process.env['HASHWRIGHT_BROWSER'] = requireBrowser();
  (await import('./lib/code-server.mjs')).installCodeServer();
  for (const target of targets)
    process.env[`HASHWRIGHT_VSIX_${(target ?? 'native').toUpperCase()}`] = await packageVsix({
      target,
      folder: path.join(projectRoot, 'out'),
    });
}

/**
 * @param {string} folder
 * @param {string[]} [ownFlags]
 * @returns {void}
 */
function mocha(folder, ownFlags = []) {
  run(process.execPath, [...mochaArguments(folder), ...ownFlags]);
}

/**
 * @param {string} folder
 * @returns {string[]}
 */
function mochaArguments(folder) {
  const flags = [
    '--timeout=180000',
    '--slow=20000',
    '--exit',
    '--fail-zero',
    ...(values.grep ? [`--grep=${values.grep}`] : []),
  ];
  return ['--enable-source-maps', 'node_modules/mocha/bin/mocha.js', ...flags, `out/${folder}/all.mjs`];
}
