// Replaces a file atomically.
import path from 'node:path';
import { sleep } from '../../common/pace';
import { diskError, refuseIfUnexpected, type FileContent, type ExpectedTarget } from './disk';
import { systemCodeOf } from './node-errors';
import { fromNative, fs, toNative } from './node-files';
import { nodePaths } from './node-paths';
import { stampOf } from './stamp';

/**
 * The error codes for a file that is in use, and how long to retry. On Windows, a virus scanner can hold a new file for
 * most of a minute. Elsewhere, only a network share reports a busy file.
 */
const [IN_USE, RETRY_MS] = process.platform === 'win32' ? [['EBUSY', 'EPERM', 'EACCES'], 60_000] : [['EBUSY'], 2000];
/**
 * The error codes of a file system that does not support flushing. The last is Node's code for Windows' "invalid
 * function".
 */
const NO_FLUSH = ['ENOTSUP', 'EOPNOTSUPP', 'EINVAL', 'ENOTTY', 'ENOSYS', 'EISDIR'];
/** A lock is held for only one rename, so a lock that lasts longer than this was left by a process that was killed. */
const LOCK_LIFETIME_MS = RETRY_MS + 3000;
const MAX_LINKS = 40;

export async function replace(file: string, content: FileContent, expected?: ExpectedTarget): Promise<void> {
  const target = await targetOf(file);
  const old = await fs.promises.stat(toNative(target)).catch(() => undefined);
  if (old && !old.isFile()) throw diskError(old.isDirectory() ? 'isDirectory' : 'special');
  const draft = path.join(path.dirname(target), `.hashwright-${crypto.randomUUID()}.tmp`);
  const handle = await fs.promises.open(toNative(draft), 'wx');
  try {
    try {
      // Keep the file's owner, even when running as root, as a nightly job may.
      if (old) await handle.chown(old.uid, old.gid).catch(() => undefined);
      if (old) await handle.chmod(old.mode).catch(() => undefined);
      await fs.promises.writeFile(handle, withRawNames(content));
      await handle.sync().catch(unless(NO_FLUSH));
    } finally {
      await handle.close();
    }
    if (expected === undefined) await rename(draft, target);
    else await withLock(path.dirname(target), () => renameIfExpected(draft, target, expected));
  } catch (error) {
    await remove(draft).catch(() => undefined);
    throw error;
  }
}

/**
 * Follows links to the file that should be replaced, so that the links are kept. It does not use `realpath`, which
 * would turn a mapped drive into a network path that the editor may refuse. A dangling link is itself the target.
 */
async function targetOf(file: string): Promise<string> {
  let current = file;
  for (let links = 0; links <= MAX_LINKS; links++) {
    const stats = await fs.promises.lstat(toNative(current)).catch(() => undefined);
    if (!stats) break;
    if (!stats.isSymbolicLink()) return current;
    const next = fromNative(await fs.promises.readlink(toNative(current), 'buffer'));
    current = nodePaths.resolve(path.dirname(current), next);
  }
  return file;
}

async function renameIfExpected(draft: string, target: string, expected: ExpectedTarget): Promise<void> {
  const stats = await fs.promises.lstat(toNative(target)).catch(unless(['ENOENT']));
  refuseIfUnexpected(target, stats ? stampOf(stats) : undefined, expected);
  await rename(draft, target);
}

/** Stops other Hashwright processes from replacing a file in `folder` between our check of the file and our rename. */
async function withLock(folder: string, work: () => Promise<void>): Promise<void> {
  const lock = path.join(folder, '.hashwright-lock.tmp');
  const started = Date.now();
  // On Windows, a lock that is just being deleted is "in use".
  while (!(await createUnless(lock, ['EEXIST', ...IN_USE]))) {
    if (Date.now() - started > LOCK_LIFETIME_MS) {
      await remove(lock);
      if (await createUnless(lock, ['EEXIST'])) break;
    }
    await sleep(10);
  }
  try {
    await work();
  } finally {
    await remove(lock).catch(() => undefined);
  }
}

async function createUnless(file: string, codes: readonly string[]): Promise<boolean> {
  const handle = await fs.promises.open(toNative(file), 'wx').catch(unless(codes));
  await handle?.close();
  return handle !== undefined;
}

/** Renames a file, and retries while another program is using either file. */
export async function rename(from: string, to: string): Promise<void> {
  for (const started = Date.now(); ;) {
    try {
      await fs.promises.rename(toNative(from), toNative(to));
      return;
    } catch (error) {
      const isInUse = IN_USE.includes(systemCodeOf(error) ?? '') && (await isReplaceable(to));
      if (!isInUse || Date.now() - started > RETRY_MS) throw error;
      await sleep(50);
    }
  }
}

export function remove(file: string): Promise<void> {
  return fs.promises.unlink(toNative(file)).catch(unless(['ENOENT']));
}

/**
 * Checks that the file is not a folder or read-only. Those give the same error as a virus scanner does, but waiting
 * does not help.
 */
async function isReplaceable(file: string): Promise<boolean> {
  const stats = await fs.promises.stat(toNative(file)).catch(() => undefined);
  return !stats || (stats.isFile() && (stats.mode & 0o200) !== 0);
}

async function* withRawNames(content: FileContent): AsyncGenerator<string | Uint8Array> {
  for await (const piece of content) yield typeof piece === 'string' ? toNative(piece) : piece;
}

function unless(codes: readonly string[]): (error: unknown) => undefined {
  return (error) => {
    if (!codes.includes(systemCodeOf(error) ?? '')) throw error;
    return undefined;
  };
}
