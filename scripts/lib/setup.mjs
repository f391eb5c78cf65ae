// Runs before `npm install` has, so it may use Node's own modules only.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fail, projectRoot } from './project.mjs';

/** @returns {void} */
export function installDependencies() {
  const mark = path.join(projectRoot, 'node_modules/.hashwright-lock');
  const lock = createHash('sha256')
    .update(readFileSync(path.join(projectRoot, 'package-lock.json')))
    .digest('hex');
  if (existsSync(mark) && readFileSync(mark, 'utf8') === lock) return;
  // As the `prepare` script, this runs at the end of an install that must not be pulled from under it.
  const isInstalling =
    process.env['npm_lifecycle_event'] === 'prepare' && existsSync(path.join(projectRoot, 'node_modules/esbuild'));
  // On Windows npm is a batch file, which only a shell can start.
  const install = 'npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error';
  if (!isInstalling && spawnSync(install, { cwd: projectRoot, stdio: 'inherit', shell: true }).status !== 0)
    fail(`Failed: ${install}`);
  writeFileSync(mark, lock);
}
