// Zig links for every platform from any, and can aim at an older glibc.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { cacheFolder } from './project.mjs';
import { execaSync, run } from './run.mjs';
import { installIfAllowed } from './system.mjs';

/** Both are published by their makers. */
const PACKAGES = ['cargo-zigbuild==0.24.1', 'ziglang==0.17.1'];

/** @returns {Record<string, string>} An environment in which `cargo zigbuild` works. */
export function zigEnvironment() {
  const home = path.join(cacheFolder, PACKAGES.join('-').replaceAll('==', '-'));
  const [python, programs] =
    process.platform === 'win32' ? ['python', path.join(home, 'Scripts')] : ['python3', path.join(home, 'bin')];
  if (!['', '.exe'].some((ending) => existsSync(path.join(programs, `cargo-zigbuild${ending}`)))) {
    if (execaSync(python, ['-c', 'import ensurepip'], { reject: false }).failed) installIfAllowed(['python3-venv']);
    run(python, ['-m', 'venv', home]);
    run(path.join(programs, 'pip'), ['install', '--quiet', ...PACKAGES]);
  }
  return { PATH: programs + path.delimiter + (process.env['PATH'] ?? '') };
}
