// Whether a sidecar would start on every machine of its target.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { outputOf, run } from './run.mjs';
import { OLDEST_GLIBC, OLDEST_MACOS } from './targets.mjs';

/**
 * For each system, its format as LLVM names it, and the libraries that all of its machines have.
 * @type {Record<string, { format: RegExp, libraries: RegExp }>}
 */
const SYSTEMS = {
  win32: {
    format: /^COFF/,
    libraries: /^(?:kernel32|ntdll|advapi32|bcryptprimitives|userenv|ws2_32|api-ms-win-(?:crt|core)-[\w-]+)\.dll$/i,
  },
  darwin: { format: /^Mach-O/, libraries: /^\/usr\/lib\/lib(?:System\.B|iconv\.2|charset\.1)\.dylib$/ },
  linux: { format: /^elf/, libraries: /^(?:lib(?:c|m|dl|pthread|rt)|ld-linux[\w-]*)\.so\.\d$/ },
  alpine: { format: /^elf/, libraries: /^$/ },
};

/** @type {Record<string, string>} */
const ARCHITECTURES = { x64: 'x86_64', arm64: 'aarch64', armhf: 'arm' };

/**
 * @param {string} target
 * @param {string} binary
 * @returns {{ summary: string, faults: string[] }}
 */
export function inspect(target, binary) {
  const report = outputOf(readobj(), ['--needed-libs', '--macho-version-min', binary]);
  const [format = '', architecture = ''] = [/^Format: (.*)/m, /^Arch: (.*)/m].map((field) => field.exec(report)?.[1]);
  const libraries = /NeededLibraries \[([^\]]*)\]/.exec(report)?.[1]?.match(/\S+/g) ?? [];
  const versions = readFileSync(binary, 'latin1').matchAll(/GLIBC_2\.(\d+)/g);
  const glibc = Math.max(0, ...Array.from(versions, (match) => Number(match[1])));
  const macos = Number(/^MinVersion \{[^}]*?\bVersion: (\d+\.\d+)/m.exec(report)?.[1] ?? 0);
  const [system = '', cpu = ''] = target.split('-');
  const faults = [
    !(SYSTEMS[system]?.format.test(format) && ARCHITECTURES[cpu] === architecture) && `is not a program for ${target}`,
    ...libraries.map((library) => !SYSTEMS[system]?.libraries.test(library) && `needs ${library}`),
    glibc > OLDEST_GLIBC && `needs glibc 2.${glibc}`,
    macos > OLDEST_MACOS && `needs macOS ${macos}`,
  ];
  const facts = [
    `${format}, ${architecture}`,
    `links to ${libraries.join(' ') || 'nothing'}`,
    glibc > 0 && `glibc 2.${glibc}`,
    macos > 0 && `macOS ${macos}`,
  ];
  return {
    summary: facts.filter(Boolean).join('; '),
    faults: faults.filter((fault) => fault !== false),
  };
}

/** @returns {string} LLVM's reader of all three formats, which comes with Rust. */
function readobj() {
  run('rustup', ['--quiet', 'component', 'add', 'llvm-tools'], { stdio: 'ignore' });
  return path.join(outputOf('rustc', ['--print=target-libdir']), '../bin/llvm-readobj');
}
