// What each release offered and stored. The folders in test/released were made by those releases, and never change.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { projectRoot } from '../../scripts/lib/project.mjs';
import { zipOf } from './archives';
import { line, md5, pattern, sha256, type Files } from './files';

export const inReleased = (...parts: string[]) => path.join(projectRoot, 'test/released', ...parts);

export const RELEASES = readdirSync(inReleased()).filter((name) => /^\d+\.\d+\.\d+$/.test(name));

export const released = (version: string, name: string) =>
  JSON.parse(readFileSync(inReleased(version, `${name}.json`), 'utf8'));

/** The files directly in one folder of a release's `stored`. */
export function stored(version: string, folder: string): Record<string, Buffer> {
  const entries = readdirSync(inReleased(version, 'stored', folder), { withFileTypes: true });
  return Object.fromEntries(
    entries
      .filter((entry) => entry.isFile())
      .map(({ name }) => [name, readFileSync(inReleased(version, 'stored', folder, name))]),
  );
}

/**
 * Stored stamps hold an inode number and a change time, which no copy of a file can be given. This returns the stamp
 * that a release would have stored for `file`, after checking that `recorded` has that form and the same size.
 */
export function stampLike(recorded: string, file: string) {
  const { size, ino, mtimeMs, ctimeMs } = statSync(file);
  assert.match(recorded, new RegExp(`^${size}:\\d+:[\\d.]+:[\\d.]+$`), file);
  return [size, ino, mtimeMs, ctimeMs].join(':');
}

/** A folder's stamp has a hash of its files' absolute paths. This returns what 0.3.0 would have stored for `folder`. */
export function listingStampLike(recorded: string, folder: string) {
  const { options, summary } = JSON.parse(recorded.slice('listing/'.length));
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((name) => path.join(folder, name))
    .filter((file) => statSync(file).isFile())
    .sort();
  assert.ok(summary.startsWith(`${files.length}:0:`), folder);
  const text = files.map((file) => `${file}\0${options.namesOnly ? 0 : statSync(file).size}\0`).join('');
  const fnv1a = text.split('').reduce((hash, unit) => Math.imul(hash ^ unit.charCodeAt(0), 0x01000193), 0x811c9dc5);
  return `listing/${JSON.stringify({ options, summary: `${files.length}:0:${fnv1a >>> 0}` })}`;
}

/** The files that the stored checksum files and the stored panel are about. */
export const LISTED: Files = { 'a.txt': 'abc', 'sub/é b.txt': 'b', '#1 (12 MB).bin': 'c', '- x.txt': 'd' };
export const IMAGE = pattern(50_000);

/** The transcript of 0.1.0 is a plain list of commands, which were run among these files. */
const FIRST_TRANSCRIPT_FILES = {
  'l/a': 'abc',
  'l/b': 'b',
  'l/twin': 'abc',
  'r/a': 'abc',
  'r/b': 'changed',
  'disk.img': { length: IMAGE.length },
  key: 'k',
  good: `${sha256('abc')}  l/a\nMD5 (l/b) = ${md5('b')}\n`,
  partly: `${sha256('abc')}  l/a\n${sha256('x')}  gone\n`,
  bad: `${sha256('abc')}  l/a\n${sha256('x')}  l/b\n${sha256('x')}  l\nnonsense\n`,
  'r/SHA256SUMS': `${sha256('abc')}  old\n`,
};

export function scenariosOf(version: string) {
  const transcript = released(version, 'transcript');
  if (version !== '0.1.0') return transcript;
  return [{ title: 'the command line', files: FIRST_TRANSCRIPT_FILES, steps: transcript }];
}

const inFolder = (folder: string, files: Files) =>
  Object.fromEntries(Object.entries(files).map(([name, content]) => [`${folder}/${name}`, content]));

/** The workspace in which 0.2.0 stored its panel. */
export function filesOfSecondStoredPanel(): Files {
  const signed = stored('0.2.0', 'signed');
  return {
    ...inFolder('data', { ...LISTED, 'data.sha256': stored('0.2.0', 'lists').SHA256SUMS }),
    ...inFolder('download', { 'a.iso': 'abc', SHA256SUMS: signed.SHA256SUMS, 'SHA256SUMS.sig': signed['openpgp.sig'] }),
    ...inFolder('many', Object.fromEntries(Array.from({ length: 13 }, (_, index) => [`f${index}`, String(index)]))),
    ...stored('0.2.0', 'trees'),
    'disk.img': Buffer.from(IMAGE).fill(0, 16_384, 32_768),
    'notes.txt': 'notes',
    'mixed.sha256': line('abc', 'data/a.txt') + line('other', 'data/- x.txt') + line('', 'gone'),
  };
}

/** The workspace in which 0.3.0 stored its panel. `stored/sigstore` also has the trusted root of its signatures. */
export function filesOfThirdStoredPanel(): Files {
  return {
    ...inFolder('data', { ...LISTED, 'data.sha256': stored('0.3.0', 'lists').SHA256SUMS }),
    ...inFolder('signed', stored('0.3.0', 'sigstore')),
    ...stored('0.3.0', 'trees'),
    'disk.img': Buffer.from(IMAGE).fill(0, 16_384, 32_768),
    'notes.txt': 'notes',
    'packed.zip': zipOf({ one: '1', two: 'damaged', SHA256SUMS: line('1', 'one') + line('2', 'two') }),
    'left/same': 's',
    'left/edited': 'old',
    'right/same': 's',
    'right/edited': 'new',
  };
}
