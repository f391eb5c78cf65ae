// What this system, and the volume that holds the tests' files, can do. Each is tried, since a platform's name does not tell.
import {
  chmodSync,
  existsSync,
  linkSync,
  lstatSync,
  readdirSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { folderWith } from './files';
import { sparseFile } from './sparse';

const isUnix = process.platform !== 'win32';
const holds = (folder: string, name: string) => (
  writeFileSync(path.join(folder, name), ''),
  readdirSync(folder).includes(name)
);

/** Each is given a folder with one file, `a`. */
const PROBES = {
  'symbolic links': (folder: string) => {
    symlinkSync('a', path.join(folder, 'b'));
    return lstatSync(path.join(folder, 'b')).isSymbolicLink();
  },
  'hard links': (folder: string) => {
    linkSync(path.join(folder, 'a'), path.join(folder, 'b'));
    return statSync(path.join(folder, 'a')).nlink === 2;
  },
  'names in either case': (folder: string) => existsSync(path.join(folder, 'A')),
  'names that differ only in case': (folder: string) => !existsSync(path.join(folder, 'A')),
  'any character in a name': (folder: string) => isUnix && holds(folder, '\\\n\x1b*:'),
  'any byte in a name': (folder: string) => {
    writeFileSync(Buffer.from(`${folder}/\xff`, 'latin1'), '');
    return isUnix && readdirSync(folder, 'buffer').some(([first]) => first === 0xff);
  },
  'times finer than a second': (folder: string) =>
    ['b', 'c', 'd'].some((name) => holds(folder, name) && statSync(path.join(folder, name)).mtimeMs % 10 !== 0),
  'sparse files': () => {
    rmSync(sparseFile());
    return true;
  },
  permissions: (folder: string) => {
    chmodSync(path.join(folder, 'a'), 0o640);
    return (statSync(path.join(folder, 'a')).mode & 0o777) === 0o640;
  },
  "Unix's shell and signals": () => isUnix,
  Linux: () => process.platform === 'linux',
  Windows: () => !isUnix,
};

export type Ability = keyof typeof PROBES;
const known = new Map<Ability, boolean>();

export function has(ability: Ability) {
  if (!known.has(ability)) {
    try {
      known.set(ability, PROBES[ability](folderWith({ a: '' })));
    } catch {
      known.set(ability, false);
    }
  }
  return known.get(ability);
}

export function requires(test: Mocha.Context, ...abilities: Ability[]) {
  const lacking = abilities.find((ability) => !has(ability));
  if (lacking) skip(test, `needs ${lacking}`);
}

/** In a `before` hook, it skips the whole suite. */
export function skip(test: Mocha.Context, reason: string): never {
  const { type, parent } = test.test as Mocha.Test;
  for (const skipped of type === 'test' ? [test.test] : parent.tests) skipped.title += ` [skipped: ${reason}]`;
  return test.skip();
}
