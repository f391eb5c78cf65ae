import { t } from '@vscode/l10n';
import { itemAt } from '../common/collections';
import { Pacer, ResultOrder } from '../common/pace';
import type { CheckedColumns, CheckOptions, CheckRequest } from '../engine/batches';
import { checkByHashing, filesIn, fitsInTable, tablesOf, toColumns, toResults } from '../engine/checking';
import { confinedDisk } from '../engine/confine';
import { DiskError, toFileError, type FileInfo } from '../engine/disk/disk';
import { infoFrom, isSameState } from '../engine/disk/stamp';
import type { Backend, Engine, ExpectedFile, Hashed } from '../engine/engine';
import { overriding } from '../engine/overriding';
import type { CancelOptions, HashOptions } from '../engine/options';
import { placeholderError, placeholdersAmong, withoutDownloads } from '../engine/placeholders';
import { hasDigest, type HashResult } from '../engine/results';
import { BulkStat } from './bulk-stat';
import { recordingContents, type Budget } from './contents';
import type { Ledger } from './ledger';

export interface CachePolicy {
  /**
   * Whether cached hashes may be used. It is false for a verification, because corruption does not change timestamps.
   * Every file is then read, and the results are still cached.
   */
  readonly trustsCache: boolean;
  /**
   * Set for automatic work, which also never reads a cloud placeholder. It throws a `DiskError` to stop a file from
   * being read. It is not called for a file whose hashes are cached.
   */
  readonly admit?: ((path: string, info: FileInfo) => void) | undefined;
  /** Used together with `admit`, to limit the unpacking of compressed files. */
  readonly budget?: Budget | undefined;
}

/** A file that has to be read. `info` is from before the read, if the file was examined first. */
interface FileToRead {
  readonly index: number;
  readonly path: string;
  readonly info?: FileInfo;
}

type OnFile = (index: number, result: HashResult) => void;
type KeptByRun = (index: number, known: Hashed) => boolean;

/**
 * Returns a backend whose results each have a state from `ledger`, and may come from its cache. Neither applies to
 * keyed hashes or byte ranges. The matches of `checkFiles` have only their stamps, which a run keeps.
 */
export function recordingBackend(backend: Backend, ledger: Ledger, policy: CachePolicy): Backend {
  const { engine, disk } = backend;
  const stats = new BulkStat(backend);
  const admissions = new ResultOrder();
  const recorder = (touched: ReadonlySet<string>): Recorder =>
    new Recorder(backend, stats, admissions, ledger, policy, touched);
  const hashFiles: Engine['hashFiles'] = (paths, algorithms, options = {}) =>
    (options.parameters ?? options.range)
      ? engine.hashFiles(paths, algorithms, options)
      : ledger.trackEvents((touched) => recorder(touched).hashFiles(paths, algorithms, options));
  const checkFiles: Engine['checkFiles'] = (request, options = {}) =>
    fitsInTable(request.folder)
      ? ledger.trackEvents((touched) => recorder(touched).checkFiles(request, options))
      : checkByHashing(hashFiles, request, options);
  // Skip cloud placeholders. The hash of a file that is now only in the cloud may have come from the cache.
  const findTextVariants: Engine['findTextVariants'] = async (files, algorithm, options) => {
    if (!policy.admit) return engine.findTextVariants(files, algorithm, options);
    const inCloud = new Set(
      await engine.placeholders(
        files.map(({ path }) => path),
        options,
      ),
    );
    const here = files.filter(({ path }) => !inCloud.has(path));
    const variants = (await engine.findTextVariants(here, algorithm, options)).reverse();
    return files.map(({ path }) => (inCloud.has(path) ? null : (variants.pop() ?? null)));
  };
  const hashContents = recordingContents(backend, ledger, policy);
  return { engine: overriding(engine, { hashFiles, hashContents, checkFiles, findTextVariants }), disk };
}

/** Handles one request, and records its results in the ledger. */
class Recorder {
  constructor(
    private readonly backend: Backend,
    private readonly stats: BulkStat,
    private readonly admissions: ResultOrder,
    private readonly ledger: Ledger,
    private readonly policy: CachePolicy,
    private readonly touched: ReadonlySet<string>,
  ) {}

  /**
   * Whether to stat files before reading them. A verification needs only the engine's stamp, except on Windows, where
   * that stamp lacks the file's identity.
   */
  private get statsFirst(): boolean {
    return this.policy.trustsCache || this.backend.disk.path.sep === '\\';
  }

  async hashFiles(
    paths: readonly string[],
    algorithms: readonly string[],
    options: HashOptions,
  ): Promise<HashResult[]> {
    const results = new Array<HashResult>(paths.length);
    const onFile: OnFile = (index, result) => {
      results[index] = result;
      options.onFile?.(index, result);
    };
    const toRead = this.statsFirst
      ? await this.findFilesToRead(paths, algorithms, onFile, options)
      : paths.map((path, index) => ({ index, path }));
    if (toRead.length === 0) return results;
    await this.backend.engine.hashFiles(
      toRead.map(({ path }) => path),
      algorithms,
      {
        signal: options.signal,
        withStamps: true,
        onProgress: (at, ...progress) => options.onProgress?.(itemAt(toRead, at).index, ...progress),
        onFile: (at, result) => onFile(itemAt(toRead, at).index, this.record(itemAt(toRead, at), result)),
      },
    );
    return results;
  }

  checkFiles(request: CheckRequest, options: CheckOptions): Promise<CheckedColumns> {
    return this.statsFirst ? this.statAndCheck(request, options) : this.checkAtOnce(request, options);
  }

  private async checkAtOnce(request: CheckRequest, options: CheckOptions): Promise<CheckedColumns> {
    let files: ExpectedFile[] | undefined;
    const record = (index: number, result: HashResult): HashResult =>
      this.record({ index, path: itemAt((files ??= filesIn(request)), index).path }, result);
    const checked = await this.backend.engine.checkFiles(request, {
      ...options,
      withStamps: true,
      onEarly: options.onEarly && ((index, result) => options.onEarly?.(index, record(index, result))),
    });
    const others = new Map<number, HashResult>();
    await new Pacer(options.signal).each(checked.others, ([index, result]) => others.set(index, record(index, result)));
    return { ...checked, others };
  }

  private async statAndCheck(request: CheckRequest, options: CheckOptions): Promise<CheckedColumns> {
    const { algorithm } = request;
    const files = filesIn(request);
    const results = new Array<HashResult>(files.length);
    const isMatch = (index: number, file: Hashed): boolean => hasDigest(file, algorithm, itemAt(files, index).expected);
    const onFile: OnFile = (index, result) => {
      results[index] = result;
      options.onEarly?.(index, result);
    };
    const toRead = await this.findFilesToRead(
      files.map(({ path }) => path),
      [algorithm],
      onFile,
      options,
      isMatch,
    );
    const resultOf = (at: number, result: HashResult): HashResult => {
      const wanted = itemAt(toRead, at);
      if (result.error ?? !isMatch(wanted.index, result)) return this.record(wanted, result);
      const seen = wanted.info?.stamp ?? '';
      return isSameState(seen, result.stamp ?? '') ? { ...result, stamp: seen } : result;
    };
    if (toRead.length > 0) {
      const unknown = toRead.map(({ index }) => itemAt(files, index));
      const checked = await this.backend.engine.checkFiles(
        { ...request, tables: tablesOf(unknown) },
        {
          signal: options.signal,
          withStamps: true,
          onProgress: (done) => options.onProgress?.(files.length - toRead.length + done),
          onEarly: (at, result) => onFile(itemAt(toRead, at).index, resultOf(at, result)),
        },
      );
      await new Pacer(options.signal).each(toResults(unknown, checked, algorithm).entries(), ([at, result]) => {
        results[itemAt(toRead, at).index] = resultOf(at, result);
      });
    }
    return toColumns(files, results, algorithm);
  }

  /**
   * Calls `onFile` with the results that need no reading, and returns the other files in order. A cached file gets a
   * state, unless `isKeptByRun` is true for it.
   */
  private async findFilesToRead(
    paths: readonly string[],
    algorithms: readonly string[],
    onFile: OnFile,
    { signal }: CancelOptions,
    isKeptByRun: KeptByRun = () => false,
  ): Promise<FileToRead[]> {
    const { admit } = this.policy;
    const looking = this.findUncached(paths, algorithms, onFile, { signal }, isKeptByRun);
    if (!admit) return looking;
    // Several batches run concurrently. They are admitted in order, so that a budget is spent on the first files.
    const { unknown, inCloud } = await this.admissions.inTurn(
      looking.then(async (files) => ({
        unknown: files,
        inCloud: await placeholdersAmong(this.backend.engine, files, { signal }),
      })),
    );
    return unknown.filter(({ index, path, info }) => {
      try {
        if (inCloud.has(path)) throw placeholderError();
        admit(path, info);
        return true;
      } catch (error) {
        onFile(index, { path, error: toFileError(error) });
        return false;
      }
    });
  }

  /** Calls `onFile` for each file that is in the cache or cannot be examined, and returns the other files in order. */
  private async findUncached(
    paths: readonly string[],
    algorithms: readonly string[],
    onFile: OnFile,
    { signal }: CancelOptions,
    isKeptByRun: KeptByRun,
  ): Promise<Required<FileToRead>[]> {
    const { ledger, policy } = this;
    const unknown: Required<FileToRead>[] = [];
    await this.stats.statEach(paths, { signal }, (index, info) => {
      const path = itemAt(paths, index);
      if ('code' in info) {
        if (info.code === 'notFound') ledger.lookUp(path, undefined);
        onFile(index, { path, error: info });
      } else {
        const known = ledger.lookUp(path, info);
        const isKnown =
          policy.trustsCache && known && algorithms.every((id) => known.digests[id] ?? known.noValue?.[id]);
        if (!isKnown) unknown.push({ index, path, info });
        else if (isKeptByRun(index, known)) onFile(index, { ...known, path, stamp: info.stamp });
        else onFile(index, ledger.attachState(path, info, known, this.touched));
      }
    });
    return unknown.sort((a, b) => a.index - b.index);
  }

  private record({ path, info }: FileToRead, result: HashResult): HashResult {
    const { ledger, policy } = this;
    if (!result.error)
      return ledger.record(
        { ...result, path },
        info ?? infoFrom(result.stamp ?? ''),
        this.touched,
        policy,
        policy.trustsCache,
      );
    // End the file's state. If the file can no longer be read, its earlier result is out of date.
    ledger.lookUp(path, undefined);
    return result;
  }
}

/**
 * Returns a backend for automatic work. It stays within `roots`, even through links, and reads or unpacks at most
 * `bytes` of files that are not in the ledger's cache. A file that it does not read fails with `outside`, `overBudget`
 * or `placeholder`.
 */
export function confine(backend: Backend, ledger: Ledger, roots: readonly string[], bytes: number): Backend {
  const budget = { left: bytes };
  const admitted = new Set<string>();
  const admit = (path: string, { size }: FileInfo): void => {
    if (admitted.has(path)) return;
    if (size > budget.left) throw new DiskError('overBudget', t('Too large to check automatically.'));
    budget.left -= size;
    admitted.add(path);
  };
  return recordingBackend({ engine: backend.engine, disk: confinedDisk(withoutDownloads(backend), roots) }, ledger, {
    trustsCache: true,
    admit,
    budget,
  });
}
