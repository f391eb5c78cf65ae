// The results that an engine returns for a file.
import { t } from '@vscode/l10n';
import type * as wire from './wire';

/**
 * `refused` is for a path that a checksum file is not allowed to refer to. `outside`, `placeholder` and `overBudget`
 * say why automatic work did not read a file.
 */
export type ReadErrorCode = wire.FileErrorCode | 'refused' | 'outside' | 'placeholder';

export interface ReadError {
  readonly code: ReadErrorCode;
  readonly message: string;
}

/** One state of one file, as a `Ledger` keeps it. */
export interface FileState {
  readonly path: string;
  readonly stamp: string;
  /** False from the moment that the file may have changed. */
  readonly isCurrent: boolean;
  /** For a folder: the names of the files that were added or removed, if they are known. */
  readonly changedNames?: readonly string[];
  /** Checks the file again, and marks this state as not current if the file has changed. */
  checkForChanges(): Promise<void>;
}

export interface HashedFile extends wire.Hashed {
  readonly path: string;
  readonly error?: undefined;
  /** The file's stamp when it was read, if `withStamps` was set. */
  readonly stamp?: string | undefined;
  /** Set in the editor, where a result stays on screen and can go out of date. */
  readonly state?: FileState | undefined;
}
export interface FailedFile {
  readonly path: string;
  readonly error: ReadError;
}
export type HashResult = HashedFile | FailedFile;

export interface Listing {
  /** Sorted by path. */
  readonly files: readonly wire.ListedFile[];
  readonly skipped: readonly FailedFile[];
  /** The paths that the filter excluded. A folder's path ends in a separator. */
  readonly leftOut: readonly string[];
}

/** Checks whether a result has the `expected` digest, which must be in the algorithm's standard form. */
export function hasDigest({ digests }: wire.Hashed, algorithm: string, expected: string): boolean {
  return digests[algorithm] === expected;
}

/** The stamp that the file had when it was read. */
export function stampWhenRead(file: HashedFile): string | undefined {
  return file.state?.stamp ?? file.stamp;
}

/** Checks whether automatic work skipped the file. It would be read if the user asked. */
export function isHeldBack({ code }: ReadError): boolean {
  return code === 'outside' || code === 'overBudget' || code === 'placeholder';
}

/** Whether the file could be read, but not unpacked. */
export function isUnpackingError({ code }: ReadError): boolean {
  return code === 'notArchive' || code === 'damagedArchive' || code === 'unsupportedArchive';
}

/**
 * Checks whether the file is missing. That includes a name that is invalid on this system, such as another system's
 * absolute path.
 */
export function isMissingFile({ code }: ReadError): boolean {
  return code === 'notFound' || code === 'invalidName';
}

/** Returns the message for an error. It is translated if the error's code has a standard message. */
export function describeError({ code, message }: ReadError): string {
  const known: Partial<Record<ReadErrorCode, () => string>> = {
    notFound: () => t('No such file.'),
    permissionDenied: () => t('Permission denied.'),
    isDirectory: () => t('This is a folder.'),
    special: () => t('This is a pipe, socket or device, not a regular file.'),
    changed: () => t('The file changed while it was being read.'),
    folderLink: () => t('This is a link to a folder, which Hashwright does not follow.'),
  };
  return known[code]?.() ?? message;
}

export function describeNoValue(reason: wire.NoValueReason | undefined): string {
  return reason === 'unknownLength'
    ? t('No hash: this algorithm needs to know the length of the input in advance.')
    : t('No hash: this algorithm has no value for an empty file.');
}
