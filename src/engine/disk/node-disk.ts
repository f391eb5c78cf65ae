import type { Stats } from 'node:fs';
import { promisify } from 'node:util';
import { PIECE_LENGTH } from '../hashing';
import { diskError, type Disk, type FileInfo } from './disk';
import { rethrow } from './node-errors';
import { fromNative, fs, toNative } from './node-files';
import { nodePaths as path } from './node-paths';
import { remove, rename, replace } from './node-replace';
import { isSettled, stampOf } from './stamp';

// These take half the time of their equivalents in `fs/promises`, and a checksum file can need a million calls.
const quickStat = promisify(fs.stat);
const quickLstat = promisify(fs.lstat);
const HAS_PLACEHOLDERS = process.platform === 'win32' || process.platform === 'darwin';
const { O_WRONLY, O_APPEND, O_CREAT, O_NOFOLLOW, O_NONBLOCK } = fs.constants;
const APPENDING = O_WRONLY | O_APPEND | O_CREAT | O_NOFOLLOW | O_NONBLOCK;

export const nodeDisk: Disk = {
  path,
  stat: (file) => quickStat(toNative(file)).then(describe, rethrow),
  statLink: (file) => quickLstat(toNative(file)).then(describe, rethrow),
  readLink: (file) => fs.promises.readlink(toNative(file), 'buffer').then(fromNative, rethrow),
  realPath: (file) => fs.promises.realpath(toNative(file), 'buffer').then(fromNative, rethrow),
  list: (folder) => list(folder).catch(rethrow),
  read,
  replace: (file, content, expected) => replace(file, content, expected).catch(rethrow),
  append: (file, text) => fs.promises.appendFile(toNative(file), text, { flag: APPENDING }).catch(rethrow),
  rename: (from, to) => rename(from, to).catch(rethrow),
  remove: (file) => remove(file).catch(rethrow),
  // On Linux, the editor's watcher misses folders that were created together with their parents, as when an archive is
  // unpacked.
  ...(process.platform === 'linux' && { watch }),
};

/**
 * Returns a disk that uses synchronous calls to stat files and read small ones, which takes a tenth of the time. It is
 * for the command line, which has nothing else to do meanwhile.
 */
export function blocking(disk: Disk): Disk {
  const attempt = <T>(work: () => T): Promise<T> => new Promise<T>((resolve) => resolve(work())).catch(rethrow);
  const stat: Disk['stat'] = (file) => attempt(() => describe(fs.statSync(toNative(file))));
  const readWhole = (file: string): Uint8Array => {
    const descriptor = fs.openSync(toNative(file), fs.constants.O_RDONLY | O_NONBLOCK);
    try {
      return fs.readFileSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
  };
  return {
    ...disk,
    stat,
    async *read(file, start = 0) {
      const { kind, size } = await stat(file);
      if (kind !== 'file' || size === 0 || size > PIECE_LENGTH || start > 0) yield* disk.read(file, start);
      else yield await attempt(() => readWhole(file));
    },
  };
}

async function list(folder: string): Promise<string[]> {
  const names = await fs.promises.readdir(toNative(folder));
  if (!names.some((name) => name.includes('\ufffd'))) return names;
  return (await fs.promises.readdir(toNative(folder), 'buffer')).map(fromNative);
}

function watch(folder: string, listener: (path: string) => void): () => void {
  try {
    const watcher = fs.watch(toNative(folder), { persistent: false, encoding: 'buffer' }, (_, bytes) => {
      const name = bytes ? fromNative(bytes) : '';
      listener(path.join(folder, name));
      // This is how the folder's own renaming or removal is reported.
      if (name === path.basename(folder)) listener(folder);
    });
    watcher.on('error', () => watcher.close());
    return () => watcher.close();
  } catch {
    // The folder no longer exists, or the system allows no more watches. Files are still checked again when the window
    // regains focus.
    return () => undefined;
  }
}

async function* read(file: string, start = 0): AsyncGenerator<Uint8Array> {
  const { kind, size } = await nodeDisk.stat(file);
  if (kind !== 'file') throw diskError(kind === 'folder' ? 'isDirectory' : 'special');
  const handle = await fs.promises.open(toNative(file), fs.constants.O_RDONLY | fs.constants.O_NONBLOCK).catch(rethrow);
  try {
    for (let position = start; ;) {
      const buffer = Buffer.allocUnsafe(Math.min(Math.max(size - position, 4096), PIECE_LENGTH));
      const { bytesRead } = await handle.read(buffer, 0, buffer.length, position).catch(rethrow);
      if (bytesRead === 0) return;
      position += bytesRead;
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    await handle.close();
  }
}

function describe(stats: Stats): FileInfo {
  let kind: FileInfo['kind'] = 'special';
  if (stats.isFile()) kind = 'file';
  else if (stats.isDirectory()) kind = 'folder';
  else if (stats.isSymbolicLink()) kind = 'link';
  return {
    kind,
    size: stats.size,
    stamp: stampOf(stats),
    isSettled: isSettled(stats.mtimeMs, stats.ctimeMs),
    mayBePlaceholder: HAS_PLACEHOLDERS && stats.blocks * 512 < stats.size,
    mode: process.platform === 'win32' ? undefined : stats.mode & 0o7777,
  };
}
