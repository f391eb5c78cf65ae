import { copyFileSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { thirdPartyNotices } from './notices.mjs';
import { projectRoot } from './project.mjs';
import { run } from './run.mjs';
import { requireRust } from './system.mjs';

export const sidecarFolder = path.join(projectRoot, 'sidecar');
export const cargoOutput = path.resolve(sidecarFolder, process.env['CARGO_TARGET_DIR'] ?? 'target');
const binaryName = process.platform === 'win32' ? 'hashwright-sidecar.exe' : 'hashwright-sidecar';

/** @type {Promise<string[]> | undefined} */
let bundling;

/** @returns {Promise<string[]>} The files that went into the bundles, which a script builds only once. */
export function buildBundles() {
  // Not imported above, where it would be looked for before it is installed.
  return (bundling ??= import('../../esbuild.mjs').then(({ bundle }) => bundle()));
}

/** @returns {string} The binary, for this machine. */
export function buildSidecar() {
  requireRust();
  run('cargo', ['build', '--release', '--locked'], { cwd: sidecarFolder });
  const binary = path.join(projectRoot, 'dist/bin', binaryName);
  mkdirSync(path.dirname(binary), { recursive: true });
  // A running binary cannot be written to, but it can be replaced.
  copyFileSync(path.join(cargoOutput, 'release', binaryName), `${binary}.new`);
  renameSync(`${binary}.new`, binary);
  return binary;
}

/** @returns {Promise<void>} */
export async function buildAll() {
  const bundled = await buildBundles();
  buildSidecar();
  writeFileSync(path.join(projectRoot, 'dist/THIRD-PARTY-NOTICES.txt'), thirdPartyNotices(bundled, 'host'));
}
