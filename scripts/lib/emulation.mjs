// The sidecar, built by GCC for other platforms and run in their emulators. For Debian.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { cargoOutput, sidecarFolder } from './build.mjs';
import { execaSync, findOnPath, outputOf, run } from './run.mjs';
import { requirePackages } from './system.mjs';
import { wineEnvironment } from './wine.mjs';

/** @typedef {{ triple: string, packages: string[], runner: string, linker?: string }} Platform */

/** @satisfies {Record<string, Platform>} */
export const PLATFORMS = {
  'x64-without-avx': {
    triple: 'x86_64-unknown-linux-gnu',
    packages: ['qemu-user'],
    runner: 'qemu-x86_64 -cpu Nehalem',
  },
  arm64: {
    triple: 'aarch64-unknown-linux-gnu',
    packages: ['qemu-user', 'gcc-aarch64-linux-gnu', 'libc6-dev-arm64-cross'],
    runner: 'qemu-aarch64 -L /usr/aarch64-linux-gnu',
    linker: 'aarch64-linux-gnu-gcc',
  },
  windows: { triple: 'x86_64-pc-windows-gnu', packages: ['wine'], runner: 'wine', linker: 'x86_64-w64-mingw32-gcc' },
};

/** Debian's Rust comes with the source of the standard library, and so can build it for any target. */
const DEBIAN_RUST = ['rustc-web', 'cargo-web', 'rust-web-src'];
const output = path.join(cargoOutput, 'cross');

/**
 * @param {Platform} platform
 * @returns {void}
 */
export function testEmulated(platform) {
  cargo(platform, ['test', '--tests', '--no-fail-fast']);
}

/**
 * Builds the sidecar and its tests together. Apart, their dependencies would differ in features and be compiled twice.
 * @returns {string} The sidecar.
 */
export function buildForWine() {
  cargo(PLATFORMS.windows, ['build', '--bins', '--tests']);
  return path.join(output, PLATFORMS.windows.triple, 'debug/hashwright-sidecar.exe');
}

/**
 * @param {Platform} platform
 * @param {string[]} args
 * @returns {void}
 */
function cargo({ triple, packages, runner, linker }, args) {
  const isThere = () => existsSync(outputOf('rustc', ['--print=target-libdir', `--target=${triple}`]));
  if (!isThere() && findOnPath('rustup'))
    execaSync('rustup', ['target', 'add', triple], { stdio: 'inherit', reject: false });
  const hasLibrary = isThere();
  requirePackages(hasLibrary ? packages : [...packages, ...DEBIAN_RUST]);
  const prefix = `CARGO_TARGET_${triple.toUpperCase().replaceAll('-', '_')}`;
  const env = {
    ...(!hasLibrary && { RUSTC: '/usr/bin/rustc', RUSTC_BOOTSTRAP: '1' }),
    ...(linker && { [`${prefix}_LINKER`]: linker }),
    ...(runner === 'wine' && wineEnvironment()),
    [`${prefix}_RUNNER`]: runner,
    CARGO_TARGET_DIR: output,
    // Emulation is slow.
    HASHWRIGHT_FAULT_ROUNDS: '12',
  };
  const flags = ['--locked', `--target=${triple}`, ...(hasLibrary ? [] : ['-Zbuild-std'])];
  run(hasLibrary ? 'cargo' : '/usr/bin/cargo', [...args, ...flags], { cwd: sidecarFolder, env });
}
