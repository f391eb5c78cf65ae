import { t } from '@vscode/l10n';
import { itemAt } from '../common/collections';
import { eachLimited } from '../common/pace';
import { confinedDisk } from '../engine/confine';
import { DiskError, toFileError, type FileInfo } from '../engine/disk/disk';
import { infoFrom } from '../engine/disk/stamp';
import { overriding, type Backend, type Engine } from '../engine/engine';
import { placeholderError, placeholdersAmong, withoutDownloads } from '../engine/placeholders';
import type { FileResult } from '../engine/results';
import { settledInfo, type Ledger } from './ledger';

const STATS_AT_ONCE = 64;

export interface CachePolicy {
  /** False for a verification: decay leaves timestamps alone, so every file is read, and what is found is kept. */
  readonly trustsCache: boolean;
  /**
   * Set for work that nobody asked for, which reads no cloud placeholder either. Throws a `DiskError` to keep a file from
   * being read. Is not asked about a file whose digests are known.
   */
  readonly admit?: ((path: string, info: FileInfo) => void) | undefined;
}

interface Wanted {
  readonly index: number;
  readonly path: string;
  readonly info?: FileInfo;
}

/** A backend whose results each carry a state of `ledger`, and may come from it. Keyed results and ranges do neither. */
export function recorded({ engine, disk }: Backend, ledger: Ledger, policy: CachePolicy): Backend {
  const hashFiles: Engine['hashFiles'] = (paths, algorithms, options = {}) => {
    if (options.parameters ?? options.range) return engine.hashFiles(paths, algorithms, options);
    return ledger.watching(async (touched) => {
      const results = new Array<FileResult>(paths.length);
      const settle = (index: number, result: FileResult): void => {
        results[index] = result;
        options.onFile?.(index, result);
      };
      const unknown: Wanted[] = [];
      // The engine's stamp is all that a verification needs, but on Windows it lacks the file's identity.
      const looksFirst = policy.trustsCache || disk.path.sep === '\\';
      if (!looksFirst) paths.forEach((path, index) => unknown.push({ index, path }));
      await eachLimited(looksFirst ? paths.entries() : [], STATS_AT_ONCE, async ([index, path]) => {
        options.signal?.throwIfAborted();
        try {
          const info = await settledInfo(disk, path);
          const known = ledger.recall(path, info);
          if (policy.trustsCache && known && algorithms.every((id) => known.digests[id] ?? known.noValue?.[id])) {
            settle(index, known);
            return;
          }
          unknown.push({ index, path, info });
        } catch (error) {
          const fault = toFileError(error);
          if (fault.code === 'notFound') ledger.recall(path, undefined);
          settle(index, { path, error: fault });
        }
      });
      unknown.sort((a, b) => a.index - b.index);
      const { admit } = policy;
      const inCloud = admit && (await placeholdersAmong(engine, unknown, options));
      const toRead = unknown.filter(({ index, path, info }) => {
        try {
          if (inCloud?.has(path)) throw placeholderError();
          if (info) admit?.(path, info);
          return true;
        } catch (error) {
          settle(index, { path, error: toFileError(error) });
          return false;
        }
      });
      if (toRead.length === 0) return results;

      await engine.hashFiles(
        toRead.map(({ path }) => path),
        algorithms,
        {
          signal: options.signal,
          withStamps: true,
          onProgress: (place, ...progress) => options.onProgress?.(itemAt(toRead, place).index, ...progress),
          onFile: (place, result) => {
            const { index, path, info } = itemAt(toRead, place);
            // A file that can no longer be read is not the one that passed.
            if (result.error) ledger.recall(path, undefined);
            settle(
              index,
              result.error
                ? result
                : ledger.record(
                    { ...result, path },
                    info ?? infoFrom(result.stamp ?? ''),
                    touched,
                    policy,
                    policy.trustsCache,
                  ),
            );
          },
        },
      );
      return results;
    });
  };
  return { engine: overriding(engine, { hashFiles }), disk };
}

/**
 * A backend for work that nobody asked for. It stays within `roots`, also through links, and reads at most `budget`
 * bytes of files that the ledger does not know. What it holds back fails as `outside`, `overBudget` or `placeholder`.
 */
export function confine(backend: Backend, ledger: Ledger, roots: readonly string[], budget: number): Backend {
  const admitted = new Set<string>();
  const admit = (path: string, { size }: FileInfo): void => {
    if (admitted.has(path)) return;
    if (size > budget) throw new DiskError('overBudget', t('Too much to read without being asked.'));
    budget -= size;
    admitted.add(path);
  };
  return recorded({ engine: backend.engine, disk: confinedDisk(withoutDownloads(backend), roots) }, ledger, {
    trustsCache: true,
    admit,
  });
}
