// Recognizes the file that standard output is redirected to. In `hash . > SUMS`, the shell creates `SUMS` before the
// walk begins, and the checksum file must not list itself.
import path from 'node:path';
import { fromNative, fs, toNative } from '../engine/disk/node-files';
import { modifiedAt } from '../engine/disk/stamp';
import type { HashedInput } from './hash-formats';

export interface OutputFileMatcher {
  /**
   * Whether `is` needs stamps. If the system does not report the output file's name, stamps avoid a `stat` call for
   * every file that is older than it.
   */
  readonly needsStamps: boolean;
  is(file: HashedInput, stamp: string | undefined): boolean;
}

/** Returns a matcher for the output file, or `undefined` if standard output is not a file. */
export function outputFileMatcher(): OutputFileMatcher | undefined {
  const own = attempt(() => fs.fstatSync(1, { bigint: true }));
  if (!own?.isFile()) return undefined;
  const name =
    process.platform === 'linux'
      ? attempt(() => path.basename(fromNative(fs.readlinkSync('/proc/self/fd/1', 'buffer'))).toLowerCase())
      : undefined;
  const is: OutputFileMatcher['is'] = ({ root, nameInFolder }, stamp = '') => {
    const mayBe =
      name === undefined
        ? !(modifiedAt(stamp) < Number(own.mtimeMs) - 1)
        : nameInFolder.slice(-name.length).toLowerCase() === name;
    if (root === undefined || !mayBe) return false;
    const other = attempt(() => fs.statSync(toNative(path.join(root, nameInFolder)), { bigint: true }));
    // Also compare the creation time, because some volumes give two files the same inode number.
    return (
      other?.ino === own.ino &&
      other.dev === own.dev &&
      other.birthtimeNs === attempt(() => fs.fstatSync(1, { bigint: true }))?.birthtimeNs
    );
  };
  return { needsStamps: name === undefined, is };
}

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
