// code-server is the real VS Code workbench and extension host, and unlike the desktop build it comes from npm.
import { existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { cacheFolder, fail } from './project.mjs';
import { execa, run } from './run.mjs';
import { requireProgram } from './system.mjs';

/**
 * @typedef {object} Release
 * @property {string} version
 * @property {string} node The major version of Node that it runs on.
 * @property {string[]} nativeModules What its workbench and its terminal need.
 * @property {string} [ripgrep] Where in its `node_modules` it looks for ripgrep, if it comes without one.
 */

/** @type {Record<'oldest' | 'newest', Release>} */
const RELEASES = {
  oldest: {
    version: '4.100.3',
    node: '20',
    nativeModules: ['@vscode/spdlog', 'native-watchdog', 'node-pty'],
    ripgrep: '@vscode/ripgrep/bin/rg',
  },
  newest: {
    version: '4.139.1',
    node: '24',
    nativeModules: ['@vscode/spdlog', '@vscode/native-watchdog', 'node-pty'],
  },
};
const release = RELEASES[process.env['HASHWRIGHT_EDITOR'] === 'newest' ? 'newest' : 'oldest'];
const home = path.join(cacheFolder, `code-server-${release.version}`);
export const modulesFolder = path.join(home, 'node_modules');
const workbench = path.join(modulesFolder, 'code-server/lib/vscode');
const entry = path.join(modulesFolder, 'code-server/out/node/entry.js');

/** It runs on one major version of Node only. If that is not this one, npm has it as a package. */
const ownNode = process.versions.node.startsWith(`${release.node}.`)
  ? undefined
  : `node-${process.platform === 'darwin' && process.arch === 'arm64' ? 'bin-darwin' : process.platform}-${process.arch}`;
const nodeFolder = ownNode && path.join(home, 'node/node_modules', ownNode);
const node = nodeFolder ? path.join(nodeFolder, 'bin/node') : process.execPath;

/** The editor's own extensions would fetch types and schemas. */
const OFFLINE = {
  'telemetry.telemetryLevel': 'off',
  'typescript.disableAutomaticTypeAcquisition': true,
  'json.schemaDownload.enable': false,
  'npm.fetchOnlinePackageInfo': false,
};

/** @returns {void} */
export function installCodeServer() {
  installWorkbench();
  buildNativeModules();
  // Without what they share, the editor's own support for HTML and JavaScript crashes.
  const extensions = path.join(modulesFolder, 'code-server/lib/vscode/extensions');
  if (!existsSync(path.join(extensions, 'node_modules/typescript')))
    run('npm', ['install', '--omit=dev', '--ignore-scripts', `--prefix=${extensions}`, '--loglevel=error'], {
      cwd: extensions,
    });
}

/**
 * Gives the editor the system's ripgrep, in place of the one that its install script would download. Without one,
 * `workspace.findFiles` finds nothing.
 * @returns {void}
 */
export function linkRipgrep() {
  if (release.ripgrep === undefined) return;
  const ripgrep = requireProgram(['rg'], 'ripgrep');
  const link = path.join(modulesFolder, 'code-server/lib/vscode/node_modules', release.ripgrep);
  if (existsSync(link)) return;
  mkdirSync(path.dirname(link), { recursive: true });
  rmSync(link, { force: true });
  symlinkSync(ripgrep, link);
}

/** @returns {void} */
function installWorkbench() {
  const doneMark = path.join(home, `installed-for-node-${process.versions.modules}`);
  if (existsSync(doneMark)) return;
  if (process.platform === 'win32')
    fail('code-server does not run on Windows. Install VS Code, and use npm run test:desktop.');
  for (const program of ['g++', 'make', 'python3']) requireProgram([program], program);
  console.log(`Installing code-server ${release.version} into ${home} (once, about two minutes)`);
  rmSync(home, { recursive: true, force: true });
  for (const folder of [home, path.join(home, 'node')]) {
    mkdirSync(folder, { recursive: true });
    writeFileSync(path.join(folder, 'package.json'), '{ "private": true }\n');
  }
  if (nodeFolder) npm(path.join(home, 'node'), 'install', '--ignore-scripts', `${ownNode}@${release.node}`);

  // Its own install scripts download binaries; only the native modules that it needs to start are built.
  npm(home, 'install', '--ignore-scripts', `code-server@${release.version}`);
  npm(home, 'rebuild', 'argon2');
  npm(workbench, 'install', '--omit=dev', '--ignore-scripts');
  symlinkSync('node_modules', path.join(workbench, 'node_modules.asar'));
  writeFileSync(doneMark, '');
}

/** @returns {void} */
function buildNativeModules() {
  for (const name of release.nativeModules) {
    const doneMark = path.join(home, `built-${name.replace('/', '-')}`);
    if (existsSync(doneMark)) continue;
    // Not `npm rebuild`, because one of node-pty's other install scripts would download a program.
    npm(path.join(workbench, 'node_modules', name), 'exec', '--call', 'node-gyp rebuild');
    writeFileSync(doneMark, '');
  }
}

/**
 * Runs npm with the version of Node that the editor uses, once that is installed.
 * @param {string} cwd
 * @param {string[]} args
 * @returns {void}
 */
function npm(cwd, ...args) {
  const env = { ...process.env };
  if (nodeFolder && existsSync(node))
    Object.assign(env, {
      PATH: path.dirname(node) + path.delimiter + (env['PATH'] ?? ''),
      npm_config_nodedir: nodeFolder,
    });
  run('npm', [...args, `--prefix=${cwd}`, '--loglevel=error'], { cwd, env });
}

/**
 * @typedef {object} ServerOptions
 * @property {string} profile Folder for the editor's settings, state and extensions.
 * @property {string[]} [vsixes] Installed before the start.
 * @property {boolean} [asksForTrust] Whether folders open in Restricted Mode.
 * @property {string[]} [flags]
 * @property {string} [password] Leave out in tests only.
 * @property {Record<string, unknown>} [settings]
 * @property {Record<string, string>} [env]
 */

/**
 * Starts the editor on a free loopback port.
 * @param {ServerOptions} options
 * @returns {Promise<{ origin: string, stop: () => Promise<void> }>}
 */
export async function startCodeServer({
  profile,
  vsixes = [],
  password,
  asksForTrust,
  flags = [],
  settings = {},
  env = {},
}) {
  writeSettings(profile, { ...OFFLINE, 'workbench.startupEditor': 'none', ...settings });
  const config = path.join(profile, 'config.yaml');
  writeFileSync(config, password ? `auth: password\npassword: "${password}"\n` : 'auth: none\n', { mode: 0o600 });
  const common = [
    entry,
    `--config=${config}`,
    `--user-data-dir=${path.join(profile, 'data')}`,
    `--extensions-dir=${path.join(profile, 'extensions')}`,
  ];
  const environment = { EXTENSIONS_GALLERY: '{}', ...env };
  for (const vsix of vsixes) run(node, [...common, '--force', '--install-extension', vsix], { env: environment });

  common.push('--bind-addr=127.0.0.1:0', '--disable-telemetry', '--disable-update-check');
  if (!asksForTrust) common.push('--disable-workspace-trust');
  // A process group of its own lets `stop` end the extension hosts too.
  const server = execa(node, [...common, ...flags], { env: environment, detached: true, buffer: false, reject: false });
  const exited = new Promise((resolve) => server.once('exit', resolve));
  const kill = () => {
    if (server.pid !== undefined && server.exitCode === null && server.signalCode === null) {
      process.kill(-server.pid, 'SIGKILL');
    }
  };
  process.once('exit', kill);

  /** @type {string} */
  const origin = await new Promise((resolve, reject) => {
    let output = '';
    /** @type {(chunk: Buffer) => void} */
    const watch = (chunk) => {
      output = (output + chunk.toString()).slice(-4000);
      const address = /listening on (http:\/\/127\.0\.0\.1:\d+)\//.exec(output)?.[1];
      if (address) resolve(address);
    };
    server.stdout.on('data', watch);
    server.stderr.on('data', watch);
    void exited.then(() => {
      reject(new Error(`code-server stopped:\n${output}`));
    });
  });
  return {
    origin,
    stop: async () => {
      kill();
      process.off('exit', kill);
      await exited;
    },
  };
}

/**
 * Replaces the user's settings. A remote window ignores a machine setting in the user's file once it has learnt the
 * setting's scope, so those go into the machine's file too.
 * @param {string} profile
 * @param {Record<string, unknown>} settings
 * @returns {void}
 */
export function writeSettings(profile, settings) {
  const machineSettings = ['hashwright.sidecar.path', 'hashwright.sigstore.trustedRoot', 'hashwright.terminalCommand'];
  const texts = { User: JSON.stringify(settings), Machine: JSON.stringify(settings, machineSettings) };
  for (const [scope, text] of Object.entries(texts)) {
    mkdirSync(path.join(profile, 'data', scope), { recursive: true });
    writeFileSync(path.join(profile, 'data', scope, 'settings.json'), text);
  }
}
