// npm run test:cross [-- NAME…]: the sidecar's tests and vectors on other platforms, emulated. For Debian, as root.
import { existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { cargoOutput, sidecarFolder } from './lib/build.mjs';
import { cacheFolder, fail, outputOf, run } from './lib/run.mjs';
import { installIfRoot } from './lib/system.mjs';

/** @typedef {{ triple: string, packages: string[], runner: string, linker?: string }} Platform */

/** @type {Record<string, Platform>} */
const PLATFORMS = {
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
  windows: {
    triple: 'x86_64-pc-windows-gnu',
    packages: ['gcc-mingw-w64-x86-64', 'wine', 'wine64'],
    runner: 'wine',
    linker: 'x86_64-w64-mingw32-gcc',
  },
};

/** Debian's Rust comes with the source of the standard library, and so can build it for any target. */
const DEBIAN_RUST = ['rustc-web', 'cargo-web', 'rust-web-src'];

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PLATFORMS)) {
  console.log(`\n== ${name}`);
  test(PLATFORMS[name] ?? fail(`The platforms are ${Object.keys(PLATFORMS).join(', ')}.`));
}

/**
 * @param {Platform} platform
 * @returns {void}
 */
function test({ triple, packages, runner, linker }) {
  const hasLibrary = existsSync(outputOf('rustc', ['--print=target-libdir', `--target=${triple}`]).trim());
  installIfRoot(hasLibrary ? packages : [...packages, ...DEBIAN_RUST]);
  const prefix = `CARGO_TARGET_${triple.toUpperCase().replaceAll('-', '_')}`;
  const env = {
    ...process.env,
    ...(!hasLibrary && { RUSTC: '/usr/bin/rustc', RUSTC_BOOTSTRAP: '1' }),
    ...(linker && { [`${prefix}_LINKER`]: linker }),
    ...(runner === 'wine' && wineEnvironment()),
    [`${prefix}_RUNNER`]: runner,
    CARGO_TARGET_DIR: path.join(cargoOutput, 'cross'),
    // Emulation is slow. This still crosses every boundary of every algorithm but the second level of a CID.
    HASHWRIGHT_LONGEST_VECTOR: '9728001',
    HASHWRIGHT_FAULT_ROUNDS: '12',
  };
  run(
    hasLibrary ? 'cargo' : '/usr/bin/cargo',
    ['test', '--locked', '--tests', '--no-fail-fast', `--target=${triple}`, ...(hasLibrary ? [] : ['-Zbuild-std'])],
    { cwd: sidecarFolder, env },
  );
}

/**
 * Wine 8 lacks the library from which Rust's standard library takes its random numbers.
 * @returns {Record<string, string>}
 */
function wineEnvironment() {
  const folder = path.join(cacheFolder, 'wine');
  mkdirSync(folder, { recursive: true });
  const source = `#include <windows.h>
BOOLEAN NTAPI SystemFunction036(PVOID, ULONG);
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE bytes, SIZE_T length) { return SystemFunction036(bytes, length); }
`;
  writeFileSync(path.join(folder, 'random.c'), source);
  run('x86_64-w64-mingw32-gcc', ['-shared', '-o', 'bcryptprimitives.dll', 'random.c', '-ladvapi32'], { cwd: folder });
  const prefix = path.join(folder, 'prefix');
  const env = { WINEPREFIX: prefix, WINEPATH: folder, WINEDLLOVERRIDES: 'mscoree,mshtml=', WINEDEBUG: '-all' };
  // Wine serves a UNC path from this folder.
  const shares = path.join(prefix, 'dosdevices/unc/localhost');
  if (!existsSync(shares)) {
    run('wineboot', ['--init'], { env: { ...process.env, ...env } });
    mkdirSync(shares, { recursive: true });
    symlinkSync(path.join(prefix, 'drive_c'), path.join(shares, 'c$'));
  }
  return env;
}
