// Builds the extension and opens it on a copy of sample/.
import { randomBytes } from 'node:crypto';
import { cpSync, existsSync } from 'node:fs';
import path from 'node:path';
import { buildAll } from './lib/build.mjs';
import { installCodeServer, startCodeServer } from './lib/code-server.mjs';
import { projectRoot } from './lib/project.mjs';
import { findOnPath, run } from './lib/run.mjs';
import { packageVsix } from './lib/vsix.mjs';

await buildAll();
const home = path.join(projectRoot, 'out/start');
const sample = path.join(home, 'sample');
if (!existsSync(sample)) cpSync(path.join(projectRoot, 'sample'), sample, { recursive: true });
const files = ['README.md', 'SHA256SUMS'].map((name) => path.join(sample, name));

const desktop = await desktopEditor();
if (desktop !== undefined) {
  run(desktop, ['--new-window', `--extensionDevelopmentPath=${path.resolve(projectRoot)}`, sample, ...files]);
} else {
  installCodeServer();
  const password = randomBytes(9).toString('base64url');
  const settings = { 'workbench.startupEditor': 'readme' };
  const { origin } = await startCodeServer({
    profile: path.join(home, 'profile'),
    vsixes: [await packageVsix({ folder: home })],
    password,
    settings,
  });
  console.log(`\nOpen ${origin}/?folder=${encodeURI(sample)}\nPassword: ${password}\nCtrl+C stops the editor.`);
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(0));
}

/** @returns {Promise<string | undefined>} */
async function desktopEditor() {
  const code = findOnPath('code');
  // In a remote window's terminal, `code` passes files to that window and drops the extension.
  if (code !== undefined && !/remote-cli/.test(code) && !process.env['VSCODE_IPC_HOOK_CLI']) return code;
  const onMac = '/Applications/Visual Studio Code.app/Contents/Resources/app/bin/code';
  if (process.platform === 'darwin' && existsSync(onMac) && code === undefined) return onMac;
  if (process.platform !== 'win32') return undefined;
  // code-server does not run on Windows.
  const { downloadAndUnzipVSCode, resolveCliPathFromVSCodeExecutablePath } = await import('@vscode/test-electron');
  return resolveCliPathFromVSCodeExecutablePath(await downloadAndUnzipVSCode());
}
