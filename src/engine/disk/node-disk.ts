import { constants, lstat, stat, watch as watchFolder, type Stats } from 'node:fs';
import * as fs from 'node:fs/promises';
import path from 'node:path';
import { promisify } from 'node:util';
import { t } from '@vscode/l10n';
import { messageOf } from '../../common/errors';
import { describeError, type FileErrorCode } from '../engine';
import { PIECE_LENGTH } from '../hashing';
import { DiskError, type Disk, type FileInfo } from './disk';
import { isSettled, stampOf } from './stamp';

// These take half the time of those in `fs/promises`, and a list can need a million.
const [quickStat, quickLstat] = [promisify(stat), promisify(lstat)];

export const nodeDisk: Disk = {
  path,
  stat: (file) => quickStat(file).then(describe, rethrow),
  statLink: (file) => quickLstat(file).then(describe, rethrow),
  readLink: (file) => fs.readlink(file).catch(rethrow),
  list: (folder) => fs.readdir(folder).catch(rethrow),
  read,
  replace: (file, content) => replace(file, content).catch(rethrow),
  rename: (from, to) => fs.rename(from, to).catch(rethrow),
  remove: (file) => fs.rm(file, { force: true }).catch(rethrow),
  // On Linux the editor's watcher misses folders that were made in one go with their parents, as by unpacking.
  ...(process.platform === 'linux' && { watch }),
};

function watch(folder: string, listener: (path: string) => void): () => void {
  try {
    const watcher = watchFolder(folder, { persistent: false }, (_, name) => {
      listener(path.join(folder, name ?? ''));
      // This is how the folder's own renaming or removal is reported.
      if (name === path.basename(folder)) listener(folder);
    });
    watcher.on('error', () => watcher.close());
    return () => watcher.close();
  } catch {
    // The folder has gone, or the system allows no more watches. Coming back to the window still looks again.
    return () => undefined;
  }
}

async function* read(file: string, start = 0): AsyncGenerator<Uint8Array> {
  const { kind, size } = await nodeDisk.stat(file);
  if (kind !== 'file') throw diskError(kind === 'folder' ? 'isDirectory' : 'special', '');
  const handle = await fs.open(file, constants.O_RDONLY | constants.O_NONBLOCK).catch(rethrow);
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

async function replace(file: string, content: Parameters<Disk['replace']>[1]): Promise<void> {
  // Writing through a link keeps the link.
  const target = await fs.realpath(file).catch(() => file);
  const old = await fs.stat(target).catch(() => undefined);
  if (old && !old.isFile()) throw diskError(old.isDirectory() ? 'isDirectory' : 'special', '');
  const draft = path.join(path.dirname(target), `.hashwright-${crypto.randomUUID()}.tmp`);
  const handle = await fs.open(draft, 'wx');
  try {
    try {
      if (old) await handle.chmod(old.mode).catch(() => undefined);
      await fs.writeFile(handle, content);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await fs.rename(draft, target);
  } catch (error) {
    await fs.rm(draft, { force: true });
    throw error;
  }
}

function describe(stats: Stats): FileInfo {
  const kind = stats.isFile() ? 'file' : stats.isDirectory() ? 'folder' : stats.isSymbolicLink() ? 'link' : 'special';
  return {
    kind,
    size: stats.size,
    stamp: stampOf(stats.size, stats.ino, stats.mtimeMs, stats.ctimeMs),
    isSettled: isSettled(stats.mtimeMs, stats.ctimeMs),
  };
}

const CODES: Partial<Record<string, FileErrorCode>> = {
  ENOENT: 'notFound',
  ENOTDIR: 'notFound',
  EACCES: 'permissionDenied',
  EPERM: 'permissionDenied',
  EISDIR: 'isDirectory',
};

function rethrow(error: unknown): never {
  const { code } = error as { code?: unknown };
  // Anything else came from the content being written, such as a cancellation.
  if (error instanceof DiskError || typeof code !== 'string') throw error;
  throw diskError(CODES[code] ?? 'io', code === 'ENOSPC' ? t('The disk is full.') : messageOf(error));
}

function diskError(code: FileErrorCode, message: string): DiskError {
  return new DiskError(code, describeError({ code, message }));
}
