import { existsSync } from 'node:fs';
import path from 'node:path';
import { cargoOutput, sidecarFolder } from './build.mjs';
import { run } from './run.mjs';
import { zigEnvironment } from './zig.mjs';

export const OLDEST_GLIBC = 28;
/** The oldest that VS Code 1.100 runs on. By default Zig targets a recent one. */
export const OLDEST_MACOS = 11;

/**
 * VS Code's platforms, and Rust's names for them.
 * @type {Record<string, string>}
 */
export const TRIPLES = {
  'win32-x64': 'x86_64-pc-windows-gnullvm',
  'win32-arm64': 'aarch64-pc-windows-gnullvm',
  'linux-x64': 'x86_64-unknown-linux-gnu',
  'linux-arm64': 'aarch64-unknown-linux-gnu',
  'linux-armhf': 'armv7-unknown-linux-gnueabihf',
  'alpine-x64': 'x86_64-unknown-linux-musl',
  'alpine-arm64': 'aarch64-unknown-linux-musl',
  'darwin-x64': 'x86_64-apple-darwin',
  'darwin-arm64': 'aarch64-apple-darwin',
};

/** Packages with no sidecar. `universal` is the one that names no target. */
const PORTABLE_TARGETS = ['web', 'universal'];
export const ALL_TARGETS = [...Object.keys(TRIPLES), ...PORTABLE_TARGETS];

export const hostTarget = `${existsSync('/etc/alpine-release') ? 'alpine' : process.platform}-${process.arch === 'arm' ? 'armhf' : process.arch}`;

/**
 * Builds the sidecar as it is released.
 * @param {string} target
 * @param {string} triple
 * @returns {string} The binary.
 */
export function buildForTarget(target, triple) {
  // Apart from the everyday build, whose flags differ.
  const output = path.join(cargoOutput, 'packages');
  const aim = target.startsWith('linux') ? `${triple}.2.${OLDEST_GLIBC}` : triple;
  run('rustup', ['--quiet', 'target', 'add', triple]);
  run('cargo', ['zigbuild', '--release', '--locked', `--target=${aim}`], {
    cwd: sidecarFolder,
    env: { ...zigEnvironment(), CARGO_TARGET_DIR: output, MACOSX_DEPLOYMENT_TARGET: `${OLDEST_MACOS}.0` },
  });
  return path.join(output, triple, 'release', binaryName(target));
}

/**
 * @param {string} target
 * @returns {string}
 */
export function binaryName(target) {
  return target.startsWith('win32') ? 'hashwright-sidecar.exe' : 'hashwright-sidecar';
}
