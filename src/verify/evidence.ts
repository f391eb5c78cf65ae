// The types for what a verification found. Code that gathers evidence only adds to it, and never drops any. The
// evidence contains no verdict.
import type { Base } from '../checksums/finding/base';
import type { Skip } from '../checksums/reading/entry';
import type { ChecksumList } from '../checksums/reading/list';
import type { Judgement, KnownDigests } from '../digests/compare-pasted';
import type { FailedFile, ReadError, HashResult, FileState } from '../engine/results';
import type { SignatureResult } from '../signatures/signature';
import type { FolderFiles } from './folder/files';
import type { ResultTable } from './rows/result-table';
import type { StatusCounts, Row, Status } from './rows/row';

export type Checked<T> = { readonly done: T } | { readonly notDone: NotDone };

/** A file or folder that could have changed the verdict, and why it could not be used. */
export interface NotDone {
  readonly path: string;
  readonly error: ReadError;
}

/** The result of comparing one checksum file's entries with their files. */
export interface EntryResults {
  readonly rows: ResultTable;
  /** The number of files (not entries) with each status. A file counts once, under its worst status. */
  readonly counts: StatusCounts;
  readonly base: Base;
  /** Another folder that has files which are missing from the base folder. */
  readonly otherBase?: string | undefined;
  /** True if the working folder has different files with the same names as those that were read. */
  readonly hasSameNamesInWorkingFolder?: boolean;
  /** Why entries were `skipped`. */
  readonly skips?: ReadonlySet<Skip['kind']>;
  readonly notes: readonly string[];
}

/** One checksum file, and what it says about the target. */
export interface Source extends EntryResults {
  /** The checksum file's path, or `undefined` for a pipe. */
  readonly path: string | undefined;
  /** The parsed checksum file. If the target is one file, this has only the problems that may affect that file. */
  readonly list: ChecksumList;
  readonly signature: SignatureResult;
  /** What a match proves. A bag's tag manifest is `metadata`: it says nothing about the payload. */
  readonly covers: 'files' | 'emptyPayload' | 'metadata';
  readonly audit?: Audit | undefined;
  /** The mismatches that are explained neither by an edit nor by a known cause, such as line endings. */
  readonly possibleCorruption?: readonly Row[];
  /** If the target is one file: how it was paired with its entries. */
  readonly pairing?: PairingMethod;
}

/**
 * How a file was paired with an entry. Two of the values are guesses. With `similarName`, the number in `a-1.zip` may
 * come from the publisher and not from a browser. With `mention`, the name appears in free-form text that is not named
 * like a checksum file.
 */
export type PairingMethod = 'name' | 'mention' | 'browserName' | 'similarName' | 'content' | 'crcInName';

export interface UnlistedFile {
  readonly name: string;
  readonly path: string;
  readonly result?: HashResult | undefined;
}

export interface Move {
  /** The rows of the missing file that has moved. */
  readonly rows: readonly Row[];
  readonly to: UnlistedFile;
}

export interface Audit {
  readonly moves: readonly Move[];
  readonly unlisted: readonly UnlistedFile[];
  /** The unlisted paths that the walk could not read or enter. */
  readonly skipped: readonly FailedFile[];
  /** All the paths that the walk could not read or enter: those in `skipped`, and those that have an entry. */
  readonly unreachable: readonly FailedFile[];
  /**
   * The paths that the filter excluded, and the folder's other checksum files. Any of these that has an entry was still
   * verified.
   */
  readonly leftOut: readonly string[];
  /**
   * The rows that can never match: they name the checksum file itself, or another checksum file that lists this one.
   */
  readonly circularRows: ReadonlySet<Row>;
}

interface BaseEvidence {
  /** The states of the files that were read, except those that are stored in the rows of a checksum file. */
  readonly dependencies: readonly FileState[];
  /** True if one of the dependencies has changed since the verification. */
  readonly isOutOfDate: boolean;
}

export interface ChecksumFileEvidence extends BaseEvidence {
  readonly kind: 'checksumFile';
  /** The checksum file itself or, for a bag, its declaration and then each manifest. */
  readonly sources: readonly Checked<Source>[];
  /**
   * All the sources merged into one, for display. If the checksum file could not be read, that error is its only
   * problem.
   */
  readonly report: Source;
}

export interface FileEvidence extends BaseEvidence {
  readonly kind: 'file';
  readonly path: string;
  /** Each checksum file that lists the file, or may list it. */
  readonly sources: readonly Checked<Source>[];
  /** The signature over the file's own bytes. */
  readonly ownSignature: Checked<SignatureResult>;
  readonly notes: readonly string[];
}

/** A file of a folder that has a signature over its own bytes, and is not one of the checksum files. */
export interface SignedFile {
  /** The path relative to the folder. */
  readonly name: string;
  readonly path: string;
  readonly state: FileState | undefined;
  readonly signature: SignatureResult;
  /**
   * The status that the signature gives the file. It is set only if no checksum file lists the file, and the signature
   * is either trusted or rules out a pass.
   */
  readonly ownStatus: Status | undefined;
}

/** The results of unpacking an archive. */
export interface ArchiveChecks {
  readonly fileCount: number;
  /** True if CRCs or other checksums cover the content of every member. A plain tar has none. */
  readonly hasChecksums: boolean;
  /** The names of the members that are archives themselves. Their own members were not checked. */
  readonly nested: readonly string[];
  /** The names of the members that differ from another name only in letter case or Unicode normalisation. */
  readonly collidingNames: readonly string[];
  /** Why the archive, or some of its members, could not be unpacked. */
  readonly faults: readonly FailedFile[];
}

export interface FolderEvidence extends BaseEvidence {
  readonly kind: 'folder';
  readonly path: string;
  /** The sources of all the `members`, and the folders that could not be entered. */
  readonly sources: readonly Checked<Source>[];
  /** Each checksum file, bag or store, with its name relative to the folder. */
  readonly members: readonly { readonly name: string; readonly evidence: ChecksumFileEvidence }[];
  /** True if the folder has a checksum file that lists nothing. Such a file is not among the `members`. */
  readonly hasEmptyChecksumFile: boolean;
  readonly files: FolderFiles;
  /** The counts for `files`, plus the signed files that have a status of their own. */
  readonly counts: StatusCounts;
  /** The files that no checksum file lists. They are always found, but affect the verdict only in an audit. */
  readonly coverage: Audit;
  readonly signedFiles: readonly SignedFile[];
  /**
   * If a signature is required: the names of the files that match or are signed, but that no trusted signature covers.
   */
  readonly untrustedNames: readonly string[];
  /** Set if the folder is the content of an archive. */
  readonly archive?: ArchiveChecks;
  readonly notes: readonly string[];
}

export interface GivenHashEvidence extends BaseEvidence {
  readonly kind: 'givenHash';
  readonly judgement: Exclude<Judgement, { outcome: 'invalid' }>;
  /** The input's hashes, or those of its uncompressed content if that is what matched. */
  readonly digests: KnownDigests;
}

export type Evidence = ChecksumFileEvidence | FileEvidence | FolderEvidence | GivenHashEvidence;

export function doneOf<T>(items: readonly Checked<T>[]): T[] {
  return items.flatMap((item) => ('done' in item ? [item.done] : []));
}

export function notDoneOf(items: readonly Checked<unknown>[]): NotDone[] {
  return items.flatMap((item) => ('notDone' in item ? [item.notDone] : []));
}

/** Returns the signatures of the checksum files that list a file, followed by the file's own signature. */
export function signaturesOf({ sources, ownSignature }: FileEvidence): SignatureResult[] {
  return [...doneOf(sources).map(({ signature }) => signature), ...doneOf([ownSignature])];
}
