// In `hash . > SUMS` the shell makes the list before the walk begins, and the list must not name itself.
import path from 'node:path';
import { fromNative, fs, toNative } from '../engine/disk/node-files';
import { modifiedAt } from '../engine/disk/stamp';
import type { Named } from './hash-formats';

export interface OwnOutput {
  /** Where the system does not tell the output's name, stamps save a look at every file that is older. */
  readonly needsStamps: boolean;
  is(file: Named, stamp: string | undefined): boolean;
}

/** Nothing unless standard output is a file. */
export function ownOutput(): OwnOutput | undefined {
  const own = attempt(() => fs.fstatSync(1, { bigint: true }));
  if (!own?.isFile()) return undefined;
  const name =
    process.platform === 'linux'
      ? attempt(() => path.basename(fromNative(fs.readlinkSync('/proc/self/fd/1', 'buffer'))).toLowerCase())
      : undefined;
  const is: OwnOutput['is'] = ({ root, nameInFolder }, stamp = '') => {
    const mayBe =
      name === undefined
        ? !(modifiedAt(stamp) < Number(own.mtimeMs) - 1)
        : nameInFolder.slice(-name.length).toLowerCase() === name;
    if (root === undefined || !mayBe) return false;
    const other = attempt(() => fs.statSync(toNative(path.join(root, nameInFolder)), { bigint: true }));
    // Some volumes give two files one inode number.
    return (
      other?.ino === own.ino &&
      other.dev === own.dev &&
      other.birthtimeNs === attempt(() => fs.fstatSync(1, { bigint: true }))?.birthtimeNs
    );
  };
  return { needsStamps: name === undefined, is };
}

function attempt<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}
