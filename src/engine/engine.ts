import { t } from '@vscode/l10n';
import type { BatchEngine } from './batches';
import type { Disk } from './disk/disk';
import type { TreeEngine } from './trees';
import type * as wire from './wire';

export type { ByteRange, Hashed, ListedFile, Parameters } from './wire';

/** The last three come from automatic work that holds back. */
export type FileErrorCode = wire.FileErrorCode | 'outside' | 'overBudget' | 'placeholder';

export interface FileError {
  readonly code: FileErrorCode;
  readonly message: string;
}

/** One state of one file, as a `Ledger` keeps it. */
export interface FileState {
  readonly path: string;
  readonly stamp: string;
  /** False from the moment that the file may have changed. */
  readonly isCurrent: boolean;
  /** Looks at the file, and ends the state if it has changed. */
  compare(): Promise<void>;
}

export interface HashedFile extends wire.Hashed {
  readonly path: string;
  readonly error?: undefined;
  /** The file as it was read, if `withStamps` asked for it. */
  readonly stamp?: string;
  /** Set where results are kept on view. */
  readonly state?: FileState;
}
export interface FailedFile {
  readonly path: string;
  readonly error: FileError;
}
export type FileResult = HashedFile | FailedFile;

export interface Cancellable {
  readonly signal?: AbortSignal | undefined;
}

export interface HashOptions extends Cancellable {
  readonly parameters?: wire.Parameters | undefined;
  readonly range?: wire.ByteRange | undefined;
  readonly withStamps?: boolean;
  /** For large files, at most every 50 ms. */
  readonly onProgress?: ((index: number, bytesDone: number, size: number) => void) | undefined;
  /** Once for each file, as soon as it is done, in no set order. */
  readonly onFile?: ((index: number, result: FileResult) => void) | undefined;
}

export interface ListOptions extends Cancellable {
  readonly skipGit?: boolean | undefined;
  readonly honourGitignore?: boolean | undefined;
  /** With one, even an empty one, ignore files count too. */
  readonly filter?: wire.Filter | undefined;
  /** Lets the engine give every size as 0. */
  readonly namesOnly?: boolean | undefined;
  /** Asks for sizes that can be relied on, and for identities. On Windows that means opening each file. */
  readonly isExact?: boolean;
}

export interface Listing {
  /** Sorted by path. */
  readonly files: readonly wire.ListedFile[];
  readonly skipped: readonly FailedFile[];
  /** By the filter. A folder's path ends in a separator. */
  readonly leftOut: readonly string[];
}

export interface StreamOptions {
  readonly parameters?: wire.Parameters | undefined;
  readonly length?: number | undefined;
}

/** Await each call before the next, and always call `finish`, which frees the stream. */
export interface HashStream {
  write(bytes: Uint8Array): Promise<void>;
  finish(): Promise<wire.Hashed>;
}

/** The part of an engine that needs no files. */
export interface ByteEngine {
  /** Those of these algorithms that this engine lacks. */
  lacks(algorithms: readonly string[]): Promise<string[]>;
  openStream(algorithms: readonly string[], options?: StreamOptions): Promise<HashStream>;
  /** Returns hex. */
  pbkdf2(request: wire.Pbkdf2Params, options?: Cancellable): Promise<string>;
}

/** A cancelled call rejects with the signal's reason; a wrong request rejects with a `UsageError`. */
export interface Engine extends ByteEngine {
  /** The results keep the order of `paths`. */
  hashFiles(paths: readonly string[], algorithms: readonly string[], options?: HashOptions): Promise<FileResult[]>;
  listFiles(folder: string, options?: ListOptions): Promise<Listing>;
  /** Those of these files that reading would first download from a cloud. */
  placeholders(paths: readonly string[], options?: Cancellable): Promise<string[]>;
  /** Rejects unless this is the native engine, on files that it can open. */
  trees(): Promise<TreeEngine>;
  /** A quicker way through very many files. An engine that wraps another has none, so nothing gets past the wrapping. */
  batches?(): Promise<BatchEngine>;
}

/** An engine and the files that its paths refer to. */
export interface Backend {
  readonly engine: Engine;
  readonly disk: Disk;
}

/** `engine` with some of its methods replaced. */
export function overriding(engine: Engine, methods: Partial<Engine>): Engine {
  return {
    ...byteMethodsOf(engine),
    hashFiles: (...args) => engine.hashFiles(...args),
    listFiles: (...args) => engine.listFiles(...args),
    placeholders: (...args) => engine.placeholders(...args),
    trees: () => engine.trees(),
    ...methods,
  };
}

export function byteMethodsOf(engine: ByteEngine): ByteEngine {
  return {
    lacks: (...args) => engine.lacks(...args),
    openStream: (...args) => engine.openStream(...args),
    pbkdf2: (...args) => engine.pbkdf2(...args),
  };
}

/** Whether automatic work left the file alone, which asking would not. */
export function isHeldBack({ code }: FileError): boolean {
  return code === 'outside' || code === 'overBudget' || code === 'placeholder';
}

/** In the user's language, where the code says it all. */
export function describeError({ code, message }: FileError): string {
  const known: Partial<Record<FileErrorCode, () => string>> = {
    notFound: () => t('No such file.'),
    permissionDenied: () => t('Permission denied.'),
    isDirectory: () => t('This is a folder.'),
    special: () => t('Not a regular file (a pipe, socket or device).'),
    changed: () => t('The file changed while it was being read.'),
    folderLink: () => t('A link to a folder is not followed.'),
  };
  return known[code]?.() ?? message;
}

export function describeNoValue(reason: wire.NoValueReason | undefined): string {
  return reason === 'unknownLength' ? t('No value: it needs the length in advance.') : t('No value for an empty file.');
}

export function needsNativeEngine(what: string): string {
  return t('{0} needs the native engine, which is not available here.', what);
}
