import { t } from '@vscode/l10n';
import { itemAt } from '../../common/collections';
import { messageOf } from '../../common/errors';
import { eachLimited, Pacer, sleep } from '../../common/pace';
import type { CheckedColumns, CheckOptions, CheckRequest, HashAll } from '../batches';
import { checkByHashing } from '../checking';
import { DiskError } from '../disk/disk';
import { stampsOf } from '../disk/stamp-files';
import { nodeDisk } from '../disk/node-disk';
import type { Engine, EngineHashStream } from '../engine';
import type { CancelOptions, HashOptions, ListOptions, EngineStreamOptions } from '../options';
import type { HashResult, Listing } from '../results';
import { findTextVariants } from '../text-variants';
import type { TreeEngine, TreeOptions } from '../trees';
import type { ArchiveEngine, ContentOptions } from '../unpacking';
import type * as wire from '../wire';
import { checkFiles, hashAll, MAX_EARLY_RESULTS } from './batches';
import { connectDirectly, type Connect } from './connection';
import type { IoOverrides } from './io';
import { NoSidecarError, spawnSidecar, type SidecarProcess } from './process';
import { Session, type RequestOptions } from './session';
import { openStream, writeInMessage } from './streams';
import { archiveEngineOf, hashContents, whyCannotUnpack } from './unpacking';

/** Small enough that parsing a response never blocks the editor. */
const BATCH_SIZE = 1024;
/** One batch is hashed while the response to the previous one is parsed. */
const BATCHES_AT_ONCE = 2;
const RETRY_DELAYS_MS = [100, 400];

export interface SidecarOptions {
  readonly binary: string;
  readonly connect?: Connect;
  readonly io?: () => IoOverrides;
  /** The most threads to hash on. `undefined` means no limit. */
  readonly threads?: () => number | undefined;
  /** A sidecar that has already been started, and is used first. */
  readonly spawned?: SidecarProcess | undefined;
  /** How often a busy sidecar is pinged. */
  readonly pulseMs?: number;
}

/** Starts the sidecar when it is first needed, and again after it dies. Rejects with `NoSidecarError` if it will not start. */
export class SidecarEngine implements Engine {
  private session: Session | undefined;
  private starting: Promise<Session> | undefined;
  private isDisposed = false;

  constructor(private readonly options: SidecarOptions) {}

  get pid(): number | undefined {
    return this.session?.isAlive ? this.session.pid : undefined;
  }

  async start(): Promise<Session> {
    if (!this.starting && !this.session?.isAlive)
      this.starting = this.startWithRetries().finally(() => (this.starting = undefined));
    const session = await (this.starting ?? (this.session as Session));
    await session.limitThreads(this.options.threads?.());
    return session;
  }

  async request<Result, Progress = never>(
    method: string,
    params: object,
    options?: RequestOptions<Progress>,
  ): Promise<Result> {
    return (await this.start()).request(method, params, options);
  }

  lacks(): Promise<string[]> {
    return Promise.resolve([]);
  }

  async hashFiles(
    paths: readonly string[],
    algorithms: readonly string[],
    options: HashOptions = {},
  ): Promise<HashResult[]> {
    const { parameters, range, signal, onFile, onProgress } = options;
    const results = new Array<HashResult>(paths.length);
    const setResult = (index: number, result: HashResult): void => {
      if (index in results) return;
      results[index] = result;
      onFile?.(index, result);
    };
    const starts = Array.from(
      { length: Math.max(1, Math.ceil(paths.length / BATCH_SIZE)) },
      (_, batch) => batch * BATCH_SIZE,
    );
    await eachLimited(starts, BATCHES_AT_ONCE, async (start) => {
      const batch = paths.slice(start, start + BATCH_SIZE);
      const report = ({ active, finished }: wire.HashProgress): void => {
        // The response repeats these files, and its loop yields to the event loop.
        for (const { index, file } of finished.slice(0, MAX_EARLY_RESULTS)) setResult(start + index, file);
        for (const { index, bytesDone, size } of active) onProgress?.(start + index, bytesDone, size);
      };
      const params = {
        paths: batch,
        algorithms,
        parameters,
        range,
        stamps: options.withStamps,
        ...this.options.io?.(),
      };
      const { files } = await this.request<wire.HashFilesResult, wire.HashProgress>('hashFiles', params, {
        signal,
        onProgress: (onFile ?? onProgress) && report,
      });
      if (files.length !== batch.length)
        throw new Error(t('The native engine did not return a result for every file.'));
      await new Pacer(signal, 16).each(files.entries(), ([index, file]) => setResult(start + index, file));
    });
    return results;
  }

  async hashContents(
    paths: readonly string[],
    algorithms: readonly string[],
    options?: ContentOptions,
  ): Promise<HashResult[]> {
    return hashContents(await this.start(), paths, algorithms, options);
  }

  async checkFiles(request: CheckRequest, options?: CheckOptions): Promise<CheckedColumns> {
    const session = await this.start();
    if (isOlder(session)) return checkByHashing((...args) => this.hashFiles(...args), request, options);
    return checkFiles(session, this.options.io?.(), request, options);
  }

  async stampFiles(paths: readonly string[], options?: CancelOptions): Promise<string[]> {
    const session = await this.start();
    if (isOlder(session)) return stampsOf(nodeDisk, paths);
    return (await session.request<wire.StampFilesResult>('stampFiles', { paths }, options)).stamps;
  }

  async plainFolders(base: string, folders: readonly string[], options?: CancelOptions): Promise<boolean[]> {
    const session = await this.start();
    if (isOlder(session)) return folders.map(() => false);
    return (await session.request<wire.PlainFoldersResult>('plainFolders', { base, folders }, options)).plain;
  }

  async findTextVariants(
    files: readonly wire.ExpectedFile[],
    algorithm: string,
    options?: CancelOptions,
  ): Promise<(wire.TextVariant | null)[]> {
    const session = await this.start();
    if (isOlder(session)) return findTextVariants(this, nodeDisk, files, algorithm, options);
    const params = { files, algorithm };
    return (await session.request<wire.FindTextVariantsResult>('findTextVariants', params, options)).variants;
  }

  async listFiles(folder: string, options: ListOptions = {}): Promise<Listing> {
    const { signal, skipGit, honourGitignore, filter, namesOnly, isExact } = options;
    const files: wire.ListedFile[] = [];
    const onProgress = (part: wire.ListedFile[]): void => void files.push(...part);
    // A sidecar chosen by the `sidecar.path` setting may be older, and not report `leftOut`.
    const rest = await this.request<Omit<wire.ListFilesResult, 'leftOut'> & { leftOut?: string[] }, wire.ListedFile[]>(
      'listFiles',
      { folder, skipGit, honourGitignore, filter, namesOnly, allNames: true, quick: !isExact },
      { signal, onProgress },
    );
    return { files: files.concat(rest.files), skipped: rest.skipped, leftOut: rest.leftOut ?? [] };
  }

  async placeholders(paths: readonly string[], { signal }: CancelOptions = {}): Promise<string[]> {
    const found: string[] = [];
    for (let start = 0; start < paths.length; start += BATCH_SIZE) {
      const batch = paths.slice(start, start + BATCH_SIZE);
      const { indices } = await this.request<wire.PlaceholdersResult>('placeholders', { paths: batch }, { signal });
      found.push(...indices.map((index) => itemAt(batch, index)));
    }
    return found;
  }

  async openStream(
    algorithms: readonly string[],
    { parameters, length }: EngineStreamOptions = {},
  ): Promise<EngineHashStream> {
    return openStream(await this.start(), { algorithms, parameters, length });
  }

  /**
   * Has the sidecar hash this process's standard input directly. Returns `undefined` if the sidecar did not inherit it.
   */
  async hashInput(algorithms: readonly string[], options: EngineStreamOptions): Promise<wire.Hashed | undefined> {
    const session = await this.start();
    return session.capabilities.hasInput ? session.request('hashInput', { algorithms, ...options }) : undefined;
  }

  readonly hashAll: HashAll = async (...args) => hashAll(await this.start(), this.options.io?.(), ...args);

  async pbkdf2(request: wire.Pbkdf2Params, { signal }: CancelOptions = {}): Promise<string> {
    return (await this.request<wire.Pbkdf2Result>('pbkdf2', request, { signal })).key;
  }

  async trees(): Promise<TreeEngine> {
    const session = await this.start();
    return {
      create: (params, options) => session.request('createTree', params, withFractions(options)),
      check: (params, options) => session.request('checkTree', params, withFractions(options)),
      copyRanges: (params, options) => session.request('copyRanges', params, { signal: options?.signal }),
      slice: (params, options) => session.request('slice', params, { signal: options?.signal }),
      async openDecoder(params) {
        const handle = await session.request<wire.StreamHandle>('openDecoder', params);
        return {
          write: async (piece) => Buffer.from((await writeInMessage(session, handle, piece)) ?? '', 'base64'),
          finish: () => session.request('finishStream', handle),
        };
      },
    };
  }

  async archives(): Promise<ArchiveEngine> {
    const session = await this.start();
    const error = whyCannotUnpack(session);
    if (error) throw new DiskError(error.code, error.message);
    return archiveEngineOf(session);
  }

  dispose(): void {
    this.isDisposed = true;
    this.session?.end(t('The native engine has stopped.'));
  }

  private async startWithRetries(): Promise<Session> {
    for (let attempt = 0; ; attempt++) {
      if (this.isDisposed) throw new Error(t('The native engine has stopped.'));
      try {
        const spawned = this.session ? undefined : this.options.spawned;
        this.session = new Session(spawned ?? spawnSidecar(this.options.binary), this.options.pulseMs ?? 1000);
        await this.session.start(this.options.connect ?? connectDirectly);
        return this.session;
      } catch (error) {
        this.session?.end(messageOf(error));
        const delay = RETRY_DELAYS_MS[attempt];
        if (error instanceof NoSidecarError) throw error;
        if (delay === undefined)
          throw new NoSidecarError(t('The native engine could not be started. {0}', messageOf(error)));
        await sleep(delay);
      }
    }
  }
}

/**
 * Checks for a sidecar from an earlier release, which lacks the newer methods. The `sidecar.path` setting can choose
 * one.
 */
function isOlder({ capabilities }: Session): boolean {
  return capabilities.revision === undefined;
}

function withFractions({ signal, onProgress }: TreeOptions = {}): RequestOptions<wire.TreeProgress> {
  return {
    signal,
    onProgress:
      onProgress &&
      (({ bytesDone, size }) => {
        onProgress(bytesDone / size);
      }),
  };
}
