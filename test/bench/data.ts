import { execaSync } from 'execa';
import { closeSync, fsyncSync, mkdirSync, openSync, truncateSync, writeFileSync, writeSync } from 'node:fs';
import path from 'node:path';
import { memoized } from '../../src/common/collections';
import { folderWith, noise, seededRandom, sha256 } from '../support/files';
import { tool } from '../support/programs';

export const GIB = 2 ** 30;
export const root = folderWith();
const NOISE = noise(12 << 20);

/** How a file was written decides how the page cache holds it, and so what mapping it costs. */
function write(name: string, size: number, pieceLength = 4096, shift = 0) {
  const file = openSync(path.join(root, name), 'w');
  for (let done = 0; done < size; done += pieceLength)
    writeSync(file, NOISE, shift + ((done * 3) % (4 << 20)), Math.min(pieceLength, size - done));
  if (size > 1 << 20) fsyncSync(file);
  closeSync(file);
  return name;
}

const SETS = {
  big: () => [write('big', GIB)],
  bigInHugePieces: () => [write('bigInHugePieces', GIB, 4 << 20)],
  hundred: () => inFolder('hundred', 100, () => 3_000_000),
  quarter: () => [write('quarter', GIB / 4)],
  large: () => inFolder('large', 16, () => 32 << 20),
  slight: () => inFolder('slight', 32, () => 40_000),
  /** Sizes are spread evenly on a log scale, from 300 bytes to 30 KB. */
  small() {
    const random = seededRandom(1);
    const names = inFolder('small', 50_000, () => Math.round(3000 * 10 ** (random(2001) / 1000 - 1)));
    writeFileSync(
      path.join(root, 'SHA256SUMS'),
      tool(root, 'sh', '-c', 'find small -type f | sort | xargs sha256sum; sync'),
    );
    return names;
  },
  /** Text that was hashed with LF, and then given CRLF. */
  converted() {
    const names = Array.from({ length: 10_000 }, (_, index) => `converted/${index}.txt`);
    const textOf = (index: number, end: string) =>
      `Some words in file ${index}, and then a line break.${end}`.repeat(20 + (index % 150));
    mkdirSync(path.join(root, 'converted'));
    names.forEach((name, index) => writeFileSync(path.join(root, name), textOf(index, '\r\n')));
    const lines = names.map((name, index) => `${sha256(textOf(index, '\n'))}  ${name}\n`);
    writeFileSync(path.join(root, 'converted.sha256'), lines.join(''));
    return names;
  },
  sparse() {
    writeFileSync(path.join(root, 'sparse'), '');
    truncateSync(path.join(root, 'sparse'), 10 * GIB);
    return ['sparse'];
  },
  tiny: () => [write('tiny', 1000)],
};

function inFolder(folder: string, count: number, size: () => number) {
  mkdirSync(path.join(root, folder));
  return Array.from({ length: count }, (_, index) =>
    write(`${folder}/${String(index).padStart(5, '0')}`, size(), 4096, index),
  );
}

/** Names under `root`, written on first use. */
export const files = memoized((set: keyof typeof SETS): string[] => SETS[set]());
export const paths = (set: keyof typeof SETS) => files(set).map((name) => path.join(root, name));

/** Drops the content of these files from the page cache. */
export function evict(names: string[]) {
  const script = `import os, sys
os.sync()
for name in sys.stdin.read().split():
    file = os.open(name, os.O_RDONLY)
    os.posix_fadvise(file, 0, 0, os.POSIX_FADV_DONTNEED)
    os.close(file)`;
  execaSync('python3', ['-c', script], { cwd: root, input: names.join('\n') });
}

/** A folder of small files with their checksum file. */
export function listedFolder(count: number) {
  const names = Array.from({ length: count }, (_, index) => `data/${index % 100}/file-${index}.txt`);
  return folderWith({
    ...Object.fromEntries(names.map((name) => [name, name])),
    SHA256SUMS: names.map((name) => `${sha256(name)}  ${name}\n`).join(''),
  });
}
