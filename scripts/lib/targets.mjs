import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { buildSidecar, cargoOutput, sidecarFolder } from './build.mjs';
import { fail, findOnPath, run } from './run.mjs';

const OLDEST_GLIBC = 28;

/**
 * VS Code's platforms, and Rust's names for them.
 * @type {Record<string, string>}
 */
export const TRIPLES = {
  'win32-x64': 'x86_64-pc-windows-msvc',
  'win32-arm64': 'aarch64-pc-windows-msvc',
  'linux-x64': 'x86_64-unknown-linux-gnu',
  'linux-arm64': 'aarch64-unknown-linux-gnu',
  'linux-armhf': 'armv7-unknown-linux-gnueabihf',
  'alpine-x64': 'x86_64-unknown-linux-musl',
  'alpine-arm64': 'aarch64-unknown-linux-musl',
  'darwin-x64': 'x86_64-apple-darwin',
  'darwin-arm64': 'aarch64-apple-darwin',
};

export const hostTarget = `${existsSync('/etc/alpine-release') ? 'alpine' : process.platform}-${process.arch === 'arm' ? 'armhf' : process.arch}`;

/**
 * Builds the sidecar as it is released. Linux builds are linked by Zig, which can aim at an older glibc.
 * @param {string} target
 * @param {string} triple
 * @returns {string} The binary.
 */
export function buildForTarget(target, triple) {
  const usesZig = triple.includes('linux') || (triple.includes('apple') && process.platform !== 'darwin');
  if (usesZig && !findOnPath('cargo-zigbuild')) {
    if (target === hostTarget) return buildSidecar();
    fail(`Building for ${target} needs cargo-zigbuild: pip install cargo-zigbuild ziglang`);
  }
  if (target.startsWith('win32') && process.platform !== 'win32') {
    fail(`The sidecar for ${target} is built on Windows. To package one that was, give --binary FILE.`);
  }
  const flags = [
    '--release',
    '--locked',
    `--target=${triple}${target.startsWith('linux') ? `.2.${OLDEST_GLIBC}` : ''}`,
  ];
  if (process.env['HASHWRIGHT_BUILD_STD']) flags.push('-Zbuild-std');
  else if (target !== hostTarget && findOnPath('rustup')) run('rustup', ['target', 'add', triple]);
  run('cargo', [usesZig ? 'zigbuild' : 'build', ...flags], { cwd: sidecarFolder });
  return path.join(cargoOutput, triple, 'release', binaryName(target));
}

/**
 * @param {string} target
 * @returns {string}
 */
export function binaryName(target) {
  return target.startsWith('win32') ? 'hashwright-sidecar.exe' : 'hashwright-sidecar';
}

/**
 * What would keep a binary from starting on a user's machine, going by the names that it imports.
 * @param {string} target
 * @param {string} binary
 * @returns {string | undefined}
 */
export function portabilityFault(target, binary) {
  const text = readFileSync(binary, 'latin1');
  const magic = { win32: 'MZ', darwin: '\xcf\xfa\xed\xfe' }[target.split('-')[0] ?? ''] ?? '\x7fELF';
  if (!text.startsWith(magic)) return `is not a program for ${target}`;
  const glibc = Math.max(0, ...Array.from(text.matchAll(/GLIBC_2\.(\d+)/g), (match) => Number(match[1])));
  if (glibc > (target.startsWith('alpine') ? 0 : OLDEST_GLIBC)) return `needs glibc 2.${glibc}`;
  return /vcruntime\d+\.dll|libgcc_s_\w+-1\.dll/i.test(text) ? 'needs a C runtime to be installed' : undefined;
}
