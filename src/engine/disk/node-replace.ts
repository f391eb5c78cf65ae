// Replaces a file whole or not at all.
import path from 'node:path';
import { sleep } from '../../common/pace';
import type { Disk } from './disk';
import { diskError, systemCodeOf } from './node-errors';
import { fromNative, fs, toNative } from './node-files';

type Content = Parameters<Disk['replace']>[1];

/** On Windows a virus scanner can hold a new file for most of a minute. Elsewhere only a share says that a file is busy. */
const [IN_USE, PATIENCE_MS] = process.platform === 'win32' ? [['EBUSY', 'EPERM', 'EACCES'], 60_000] : [['EBUSY'], 2000];
/** How a file system says that it has no such flush. The last is Windows' "invalid function", as Node words it. */
const NO_FLUSH = ['ENOTSUP', 'EOPNOTSUPP', 'EINVAL', 'ENOTTY', 'ENOSYS', 'EISDIR'];

export async function replace(file: string, content: Content): Promise<void> {
  // Writing through a link keeps the link.
  const target = await fs.promises.realpath(toNative(file), 'buffer').then(fromNative, () => file);
  const old = await fs.promises.stat(toNative(target)).catch(() => undefined);
  if (old && !old.isFile()) throw diskError(old.isDirectory() ? 'isDirectory' : 'special', '');
  const draft = path.join(path.dirname(target), `.hashwright-${crypto.randomUUID()}.tmp`);
  const handle = await fs.promises.open(toNative(draft), 'wx');
  try {
    try {
      // Root, as in a nightly job, must not take the file from its owner.
      if (old) await handle.chown(old.uid, old.gid).catch(() => undefined);
      if (old) await handle.chmod(old.mode).catch(() => undefined);
      await fs.promises.writeFile(handle, withRawNames(content));
      await handle.sync().catch(unless(NO_FLUSH));
    } finally {
      await handle.close();
    }
    await rename(draft, target);
  } catch (error) {
    await remove(draft).catch(() => undefined);
    throw error;
  }
}

/** Waits for a program that is using either file. */
export async function rename(from: string, to: string): Promise<void> {
  for (const started = Date.now(); ;) {
    try {
      await fs.promises.rename(toNative(from), toNative(to));
      return;
    } catch (error) {
      const isInUse = IN_USE.includes(systemCodeOf(error) ?? '') && (await isReplaceable(to));
      if (!isInUse || Date.now() - started > PATIENCE_MS) throw error;
      await sleep(50);
    }
  }
}

export function remove(file: string): Promise<void> {
  return fs.promises.unlink(toNative(file)).catch(unless(['ENOENT']));
}

/** A folder or a read-only file gives the same error as a scanner does, and no wait cures that. */
async function isReplaceable(file: string): Promise<boolean> {
  const stats = await fs.promises.stat(toNative(file)).catch(() => undefined);
  return !stats || (stats.isFile() && (stats.mode & 0o200) !== 0);
}

async function* withRawNames(content: Content): AsyncGenerator<string | Uint8Array> {
  for await (const piece of content) yield typeof piece === 'string' ? toNative(piece) : piece;
}

function unless(codes: readonly string[]): (error: unknown) => void {
  return (error) => {
    if (!codes.includes(systemCodeOf(error) ?? '')) throw error;
  };
}
