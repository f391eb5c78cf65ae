// Builds the extension and opens it on a copy of sample/.
import { randomBytes } from 'node:crypto';
import { cpSync, existsSync } from 'node:fs';
import path from 'node:path';
import { buildAll } from './lib/build.mjs';
import { installCodeServer, startCodeServer } from './lib/code-server.mjs';
import { findOnPath, projectRoot, run } from './lib/run.mjs';
import { packageVsix } from './lib/vsix.mjs';

await buildAll();
const home = path.join(projectRoot, 'out/start');
const sample = path.join(home, 'sample');
if (!existsSync(sample)) cpSync(path.join(projectRoot, 'sample'), sample, { recursive: true });
const files = ['README.md', 'SHA256SUMS'].map((name) => path.join(sample, name));

if (findOnPath('code')) {
  run('code', ['--new-window', `--extensionDevelopmentPath=${path.resolve(projectRoot)}`, sample, ...files]);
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
