// What a fresh clone needs before anything else can run.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fail, findOnPath, projectRoot, run } from './run.mjs';
import { requireProgram } from './system.mjs';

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
  if (!isInstalling)
    run('npm', ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error']);
  writeFileSync(mark, lock);
}

/** @returns {void} */
export function requireRust() {
  if (!findOnPath('cargo')) fail('Rust 1.89 or later is needed, and cargo is not on the PATH. Install it with rustup.');
  if (process.platform !== 'win32') requireProgram(['cc'], 'build-essential');
  if (process.platform === 'linux') requireProgram(['perl'], 'perl');
}
