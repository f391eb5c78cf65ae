// What each release offered and stored. The files under test/released were made by those releases, and never change.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { projectRoot } from '../../scripts/lib/project.mjs';
import { md5, pattern, sha256, type Files } from './files';

const read = (...parts: string[]) => readFileSync(path.join(projectRoot, 'test/released', ...parts));

export const released = (name: string) => JSON.parse(String(read(`${name}.json`)));

const joined = (old, added) =>
  Array.isArray(old)
    ? [...old, ...(added ?? [])]
    : old instanceof Object
      ? { ...added, ...Object.fromEntries(Object.keys(old).map((key) => [key, joined(old[key], added?.[key])])) }
      : old;

/** The names that programs rely on. */
export const surface = joined(released('surface'), released('added-in-0.2.0'));

export function stored(folder: string): Record<string, Buffer> {
  const names = readdirSync(path.join(projectRoot, 'test/released/stored', folder), { withFileTypes: true });
  return Object.fromEntries(
    names.filter((name) => name.isFile()).map(({ name }) => [name, read('stored', folder, name)]),
  );
}

/** The files that the stored lists and the stored panel are about. */
export const LISTED: Files = { 'a.txt': 'abc', 'sub/é b.txt': 'b', '#1 (12 MB).bin': 'c', '- x.txt': 'd' };
export const IMAGE = pattern(50_000);

/** The folder in which the commands of transcript.json were run. */
export const TRANSCRIPT_FILES: Files = {
  'l/a': 'abc',
  'l/b': 'b',
  'l/twin': 'abc',
  'r/a': 'abc',
  'r/b': 'changed',
  'disk.img': IMAGE,
  key: 'k',
  good: `${sha256('abc')}  l/a\nMD5 (l/b) = ${md5('b')}\n`,
  partly: `${sha256('abc')}  l/a\n${sha256('x')}  gone\n`,
  bad: `${sha256('abc')}  l/a\n${sha256('x')}  l/b\n${sha256('x')}  l\nnonsense\n`,
  'r/SHA256SUMS': `${sha256('abc')}  old\n`,
};
