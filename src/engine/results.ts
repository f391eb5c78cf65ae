// What an engine says of a file.
import { t } from '@vscode/l10n';
import type * as wire from './wire';

/** `refused` is for a path that no checksum file may lead to. `outside`, `placeholder` and `overBudget` say why automatic work did not read a file. */
export type FileErrorCode = wire.FileErrorCode | 'refused' | 'outside' | 'placeholder';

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
  /** For a folder: the files that came or went, if that is known. */
  readonly changedNames?: readonly string[];
  /** Looks at the file, and ends the state if it has changed. */
  compare(): Promise<void>;
}

export interface HashedFile extends wire.Hashed {
  readonly path: string;
  readonly error?: undefined;
  /** The file as it was read, if `withStamps` asked for it. */
  readonly stamp?: string | undefined;
  /** Set where results are kept on view. */
  readonly state?: FileState | undefined;
}
export interface FailedFile {
  readonly path: string;
  readonly error: FileError;
}
export type FileResult = HashedFile | FailedFile;

export interface Listing {
  /** Sorted by path. */
  readonly files: readonly wire.ListedFile[];
  readonly skipped: readonly FailedFile[];
  /** By the filter. A folder's path ends in a separator. */
  readonly leftOut: readonly string[];
}

/** `expected` is in the algorithm's standard form. */
export function hasDigest({ digests }: wire.Hashed, algorithm: string, expected: string): boolean {
  return digests[algorithm] === expected;
}

/** The stamp that the file had when it was read. */
export function stampWhenRead(file: HashedFile): string | undefined {
  return file.state?.stamp ?? file.stamp;
}

/** Whether automatic work left the file alone, which asking would not. */
export function isHeldBack({ code }: FileError): boolean {
  return code === 'outside' || code === 'overBudget' || code === 'placeholder';
}

/** Whether the file could be read, but not unpacked. */
export function isUnpackingFault({ code }: FileError): boolean {
  return code === 'notArchive' || code === 'damagedArchive' || code === 'unsupportedArchive';
}

/** A name that this system cannot hold, such as another system's absolute path, also names no file here. */
export function isNotThere({ code }: FileError): boolean {
  return code === 'notFound' || code === 'invalidName';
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
