// In `hash . > SUMS` the shell makes the list before the walk begins, and the list must not name itself.
import type { BigIntStats } from 'node:fs';
import path from 'node:path';
import { fs, toNative } from '../engine/disk/node-files';
import { modifiedAt } from '../engine/disk/stamp';
import type { Named } from './hash-formats';

/** Nothing unless standard output is a file. `stamp` saves a look at any file that is older than the output. */
export function ownOutputTest(): ((file: Named, stamp: string | undefined) => boolean) | undefined {
  const own = statsOf(() => fs.fstatSync(1, { bigint: true }));
  if (!own?.isFile()) return undefined;
  return ({ root, nameInFolder }, stamp = '') => {
    if (root === undefined || modifiedAt(stamp) < Number(own.mtimeMs) - 1) return false;
    const other = statsOf(() => fs.statSync(toNative(path.join(root, nameInFolder)), { bigint: true }));
    // Some volumes give two files one inode number.
    return (
      other?.ino === own.ino &&
      other.dev === own.dev &&
      other.birthtimeNs === statsOf(() => fs.fstatSync(1, { bigint: true }))?.birthtimeNs
    );
  };
}

function statsOf(look: () => BigIntStats): BigIntStats | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}
