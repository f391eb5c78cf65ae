import { t } from '@vscode/l10n';
import type { CheckedColumns, CheckOptions, CheckRequest, HashAll } from './batches';
import type { Disk } from './disk/disk';
import type { CancelOptions, HashOptions, ListOptions, EngineStreamOptions } from './options';
import type { HashResult, Listing } from './results';
import type { TreeEngine } from './trees';
import type { ArchiveEngine, ContentOptions } from './unpacking';
import type * as wire from './wire';

export type { ByteRange, ExpectedFile, Hashed, ListedFile, Parameters, TextVariant } from './wire';

/** Await each call before the next, and always call `finish`, which frees the stream. */
export interface EngineHashStream {
  write(bytes: Uint8Array): Promise<void>;
  finish(): Promise<wire.Hashed>;
}

/** The part of an engine that needs no files. */
export interface ByteEngine {
  /** Returns those of the given algorithms that this engine does not have. */
  lacks(algorithms: readonly string[]): Promise<string[]>;
  openStream(algorithms: readonly string[], options?: EngineStreamOptions): Promise<EngineHashStream>;
  /** Returns hex. */
  pbkdf2(request: wire.Pbkdf2Params, options?: CancelOptions): Promise<string>;
}

/**
 * Hashes files. A cancelled call rejects with the signal's reason, and an invalid request rejects with a `UsageError`.
 */
export interface Engine extends ByteEngine {
  /** The results keep the order of `paths`. */
  hashFiles(paths: readonly string[], algorithms: readonly string[], options?: HashOptions): Promise<HashResult[]>;
  /** Hashes the unpacked content of compressed files. Each result has the content's size and the file's stamp. */
  hashContents(
    paths: readonly string[],
    algorithms: readonly string[],
    options?: ContentOptions,
  ): Promise<HashResult[]>;
  /**
   * Compares very many files with their expected digests. No object is created for a file that matches or is missing.
   */
  checkFiles(request: CheckRequest, options?: CheckOptions): Promise<CheckedColumns>;
  /** Returns each file's current stamp, which is empty if the path does not lead to a regular file. */
  stampFiles(paths: readonly string[], options?: CancelOptions): Promise<string[]>;
  /**
   * Returns true for each folder that is really inside `base` and contains no link. An engine may return false for all
   * of them.
   */
  plainFolders(base: string, folders: readonly string[], options?: CancelOptions): Promise<boolean[]>;
  /**
   * For each file that does not match, returns the change to its text, such as other line endings, that would make it
   * match, or `null`.
   */
  findTextVariants(
    files: readonly wire.ExpectedFile[],
    algorithm: string,
    options?: CancelOptions,
  ): Promise<(wire.TextVariant | null)[]>;
  listFiles(folder: string, options?: ListOptions): Promise<Listing>;
  /** Returns those of the given files that would be downloaded from the cloud if they were read. */
  placeholders(paths: readonly string[], options?: CancelOptions): Promise<string[]>;
  /** Rejects unless this is the native engine, on files that it can open. */
  trees(): Promise<TreeEngine>;
  /** Rejects with a `DiskError` unless this is the native engine, on files that it can open. */
  archives(): Promise<ArchiveEngine>;
  /**
   * A faster way to hash folders. An engine that wraps another does not have it, so that no call bypasses the wrapper.
   */
  readonly hashAll?: HashAll;
}

/** An engine and the files that its paths refer to. */
export interface Backend {
  readonly engine: Engine;
  readonly disk: Disk;
}

export function byteMethodsOf(engine: ByteEngine): ByteEngine {
  return {
    lacks: (...args) => engine.lacks(...args),
    openStream: (...args) => engine.openStream(...args),
    pbkdf2: (...args) => engine.pbkdf2(...args),
  };
}

export function needsNativeEngine(what: string): string {
  return t("{0} needs Hashwright's native engine, which is not available here.", what);
}
