import { itemAt } from '../common/collections';
import { eachLimited, sleep } from '../common/pace';
import { toFileError, type FileInfo } from './disk/disk';
import { overriding, type Backend, type Engine, type FileResult, type Hashed } from './engine';

const MOST_FILES = 250_000;
const STATS_AT_ONCE = 64;

interface Known extends Hashed {
  readonly stamp: string;
  /** The piece of work that read the file. */
  readonly reader: object;
}

export interface CachePolicy {
  /** False for a verification: decay leaves timestamps alone, so every file is read, and what is found is kept. */
  readonly trustsCache: boolean;
  /** Throws a `DiskError` to keep a file from being read. Is not asked about a file whose digests are known. */
  readonly admit?: (path: string, info: FileInfo) => void;
}

/** Remembers digests for as long as a file's stamp stays the same. Keyed results and ranges never enter it. */
export class DigestCache {
  private readonly files = new Map<string, Known>();

  wrap({ engine, disk }: Backend, policy: CachePolicy): Backend {
    const hashFiles: Engine['hashFiles'] = async (paths, algorithms, options = {}) => {
      if (options.parameters ?? options.range) return engine.hashFiles(paths, algorithms, options);
      const results = new Array<FileResult>(paths.length);
      const settle = (index: number, result: FileResult): void => {
        results[index] = result;
        options.onFile?.(index, result);
      };
      const toRead: { index: number; path: string; info: FileInfo }[] = [];
      await eachLimited(paths.entries(), STATS_AT_ONCE, async ([index, path]) => {
        options.signal?.throwIfAborted();
        try {
          let info = await disk.stat(path);
          if (!info.isSettled) info = await sleep(25).then(() => disk.stat(path));
          const known = policy.trustsCache ? this.recall(path, info, algorithms) : undefined;
          if (known) {
            settle(index, { path, ...known });
            return;
          }
          policy.admit?.(path, info);
          toRead.push({ index, path, info });
        } catch (error) {
          settle(index, { path, error: toFileError(error) });
        }
      });
      if (toRead.length === 0) return results;

      toRead.sort((a, b) => a.index - b.index);
      await engine.hashFiles(
        toRead.map(({ path }) => path),
        algorithms,
        {
          signal: options.signal,
          onProgress: (place, ...progress) => options.onProgress?.(itemAt(toRead, place).index, ...progress),
          onFile: (place, result) => {
            const { index, info } = itemAt(toRead, place);
            this.remember(result, info, policy);
            settle(index, result);
          },
        },
      );
      return results;
    };
    return { engine: overriding(engine, { hashFiles }), disk };
  }

  private recall(path: string, info: FileInfo, algorithms: readonly string[]): Hashed | undefined {
    const known = this.files.get(path);
    if (known?.stamp !== info.stamp || !algorithms.every((id) => known.digests[id] ?? known.noValue?.[id]))
      return undefined;
    return { size: known.size, digests: known.digests, ...(known.noValue && { noValue: known.noValue }) };
  }

  private remember(result: FileResult, info: FileInfo, policy: CachePolicy): void {
    const old = this.files.get(result.path);
    this.files.delete(result.path);
    // A file under /proc has the same stamp whatever it holds, and gives itself away by its size.
    if (result.error || !info.isSettled || result.size !== info.size) return;
    // What a verification found replaces all that was known: the file may have decayed under the same stamp.
    const kept = old?.stamp === info.stamp && (policy.trustsCache || old.reader === policy) ? old : undefined;
    const noValue = (kept?.noValue ?? result.noValue) && { noValue: { ...kept?.noValue, ...result.noValue } };
    const digests = kept ? { ...kept.digests, ...result.digests } : result.digests;
    this.files.set(result.path, { size: result.size, digests, ...noValue, stamp: info.stamp, reader: policy });
    if (this.files.size <= MOST_FILES) return;
    for (const oldest of this.files.keys()) {
      if (this.files.size <= MOST_FILES * 0.9) break;
      this.files.delete(oldest);
    }
  }
}
