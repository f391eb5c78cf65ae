import { t } from '@vscode/l10n';
import { eachLimited, sleep } from '../../common/pace';
import { checkByHashing } from '../checking';
import { byteMethodsOf, needsNativeEngine, type ByteEngine, type ByteRange, type Engine } from '../engine';
import { hashBytes, hashChunks } from '../hashing';
import type { HashOptions } from '../options';
import type { HashResult } from '../results';
import { findTextVariants } from '../text-variants';
import { DiskError, statIfPresent, toFileError, type Disk } from './disk';
import { listFiles } from './disk-walk';
import { stampsOf } from './stamp-files';

const FILES_AT_ONCE = 4;
const PROGRESS_INTERVAL_MS = 50;

/**
 * Returns an engine for files that the sidecar cannot open. It reads them through `disk` and streams them to `bytes`.
 * It cannot unpack files, and gives `whyNotUnpacked` as the reason.
 */
export function diskEngine(bytes: ByteEngine, disk: Disk, whyNotUnpacked = needsNativeEngine(t('Unpacking'))): Engine {
  const error = { code: 'unsupportedArchive', message: whyNotUnpacked } as const;
  const engine: Engine = {
    ...byteMethodsOf(bytes),
    async hashFiles(paths, algorithms, options = {}) {
      // An invalid request must fail even if no file is readable.
      await hashBytes(bytes, new Uint8Array(), algorithms, { parameters: options.parameters, signal: options.signal });
      const results = new Array<HashResult>(paths.length);
      await eachLimited(paths.entries(), FILES_AT_ONCE, async ([index, path]) => {
        const hashing = hashFile(bytes, disk, path, index, algorithms, options);
        const result = await hashing.catch((error: unknown) => ({ path, error: toFileError(error) }));
        results[index] = result;
        options.onFile?.(index, result);
      });
      return results;
    },
    hashContents: (paths) => Promise.resolve(paths.map((path) => ({ path, error }))),
    checkFiles: (...args) => checkByHashing((...files) => engine.hashFiles(...files), ...args),
    stampFiles: (paths) => stampsOf(disk, paths),
    plainFolders: (_, folders) => Promise.resolve(folders.map(() => false)),
    findTextVariants: (...args) => findTextVariants(bytes, disk, ...args),
    listFiles: (folder, options = {}) => listFiles(disk, folder, options),
    async placeholders(paths) {
      // With no sidecar to ask, every suspected placeholder counts as one, unless it is small enough for NTFS to store
      // it inside its file record.
      const infos = await Promise.all(paths.map((path) => statIfPresent(disk, path)));
      return paths.filter((_, index) => infos[index]?.mayBePlaceholder && infos[index].size > 1024);
    },
    trees: () => Promise.reject(new Error(needsNativeEngine(t('An integrity tree')))),
    archives: () => Promise.reject(new DiskError(error.code, error.message)),
  };
  return engine;
}

async function hashFile(
  engine: ByteEngine,
  disk: Disk,
  path: string,
  index: number,
  algorithms: readonly string[],
  options: HashOptions,
): Promise<HashResult> {
  if (!(await disk.stat(path)).isSettled) await sleep(25);
  const before = await disk.stat(path);
  const { range, parameters, signal } = options;
  if (range && range.start + (range.length ?? 0) > before.size) {
    throw new DiskError(
      'outOfRange',
      t('The range goes past the end of the file, which is {0} bytes long.', before.size),
    );
  }
  const length = range?.length ?? before.size - (range?.start ?? 0);
  let lastReport = performance.now();
  const onProgress = (bytesDone: number): void => {
    if (performance.now() - lastReport < PROGRESS_INTERVAL_MS) return;
    lastReport = performance.now();
    options.onProgress?.(index, bytesDone, length);
  };
  const hashed = await hashChunks(engine, readRange(disk, path, range), algorithms, {
    parameters,
    signal,
    length,
    onProgress,
  });
  const after = await disk.stat(path).catch(() => undefined);
  if (after?.stamp !== before.stamp) throw new DiskError('changed', t('The file changed while it was being read.'));
  return { path, ...hashed, ...(options.withStamps && { stamp: before.stamp }) };
}

async function* readRange(disk: Disk, path: string, range: ByteRange | undefined): AsyncGenerator<Uint8Array> {
  let left = range?.length ?? Infinity;
  for await (const piece of disk.read(path, range?.start)) {
    yield piece.subarray(0, Math.min(left, piece.length));
    if ((left -= piece.length) <= 0) return;
  }
}
