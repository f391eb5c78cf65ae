import { t } from '@vscode/l10n';
import { itemAt } from '../../common/collections';
import { inOrder } from '../../common/pace';
import {
  BATCHES_AHEAD,
  batchSize,
  type CheckedColumns,
  type CheckOptions,
  type CheckRequest,
  type HashAll,
} from '../batches';
import type { HashResult } from '../results';
import type * as wire from '../wire';
import type { IoOverrides } from './io';
import type { Session } from './session';

/** The most results that are taken from one progress report. The response repeats them all. */
export const MAX_EARLY_RESULTS = 128;

export async function checkFiles(
  session: Session,
  io: IoOverrides | undefined,
  { folder, tables, algorithm }: CheckRequest,
  { signal, withStamps, onProgress, onEarly }: CheckOptions = {},
): Promise<CheckedColumns> {
  const report = ({ filesDone, active, finished, finishedIndices }: wire.BatchProgress): void => {
    onProgress?.(active.reduce((sum, file) => sum + file.bytesDone / file.size, filesDone));
    finished.slice(0, MAX_EARLY_RESULTS).forEach((file, at) => onEarly?.(itemAt(finishedIndices, at), file));
  };
  const params = { folder, tables, algorithms: [algorithm], stamps: withStamps, ...io };
  const result = await session.request<wire.CheckFilesResult, wire.BatchProgress>('checkFiles', params, {
    signal,
    onProgress: (onProgress ?? onEarly) && report,
  });
  if (result.marks.length !== tables.reduce((sum, { count }) => sum + count, 0))
    throw new Error(t('The native engine did not return a result for every file.'));
  return { ...result, others: byIndex(result.others) };
}

export async function hashAll(
  session: Session,
  io: IoOverrides | undefined,
  ...[paths, algorithms, take, options = {}]: Parameters<HashAll>
): Promise<void> {
  const { parameters, range, signal, onProgress, filter, skipGit, withStamps, onEarly } = options;
  const handle = await session.request<wire.WalkHandle>('openWalk', { paths, filter, skipGit });
  const early = new Map<number, wire.WalkPart>();
  const total = { bytes: 0, files: 0 };
  let hasEnded = false;
  let next = 0;

  const hashPart = async (count: number): Promise<wire.WalkPart> => {
    const own = { bytes: 0, files: 0 };
    const advance = (bytes: number, files: number): void => {
      onProgress?.((total.bytes += bytes - own.bytes), (total.files += files - own.files));
      Object.assign(own, { bytes, files });
    };
    const report = ({ bytesDone, filesDone, active, finished }: wire.BatchProgress): void => {
      onEarly?.(finished);
      advance(
        active.reduce((sum, file) => sum + file.bytesDone, bytesDone),
        filesDone,
      );
    };
    const params = { ...handle, count, algorithms, parameters, range, stamps: withStamps, ...io };
    const part = await session.request<wire.WalkPart, wire.BatchProgress>('hashWalk', params, {
      signal,
      onProgress: (onProgress ?? onEarly) && report,
    });
    hasEnded ||= part.names.length < count;
    advance(
      part.sizes.reduce((sum, size) => sum + size, 0),
      part.names.length,
    );
    return part;
  };
  const counts = function* (): Generator<number> {
    for (let number = 0; !hasEnded; number++) yield batchSize(number);
  };
  try {
    await inOrder(counts(), BATCHES_AHEAD, hashPart, async (part) => {
      for (let due = early.set(part.number, part).get(next); due; due = early.get(++next)) {
        early.delete(next);
        await take({ ...due, others: byIndex(due.others) });
      }
    });
  } finally {
    await session.request('closeWalk', handle).catch(() => undefined);
  }
}

function byIndex(files: readonly wire.FinishedFile[]): Map<number, HashResult> {
  return new Map(files.map(({ index, file }) => [index, file]));
}
