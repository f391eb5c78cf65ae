// What a verification found. Code that gathers evidence adds to it and never drops any. It holds no verdict.
import type { Base } from '../checksums/finding/base';
import type { Skip } from '../checksums/reading/entry';
import type { ChecksumList } from '../checksums/reading/list';
import type { Judgement, KnownDigests } from '../digests/judge';
import type { FailedFile, FileError, FileResult, FileState } from '../engine/results';
import type { Signature } from '../signatures/signature';
import type { FolderFiles } from './folder/files';
import type { ResultTable } from './rows/result-table';
import type { Counts, Row, Status } from './rows/row';

export type Checked<T> = { readonly done: T } | { readonly notDone: NotDone };

/** A file or folder that could have changed the verdict, and why it could not be used. */
export interface NotDone {
  readonly path: string;
  readonly error: FileError;
}

/** The result of comparing one checksum file's entries with their files. */
export interface Results {
  readonly rows: ResultTable;
  /** Of files, not entries: a file counts once, under its worst status. */
  readonly counts: Counts;
  readonly base: Base;
  /** A folder that holds files which are missing under the base. */
  readonly otherBase?: string | undefined;
  /** The working folder has other files with the names of those that were read. */
  readonly hasNamesakesInWorkingFolder?: boolean;
  /** Why entries were `skipped`. */
  readonly skips?: ReadonlySet<Skip['kind']>;
  readonly notes: readonly string[];
}

/** One checksum file, and what it says about the target. */
export interface Source extends Results {
  /** It is `undefined` for a pipe. */
  readonly path: string | undefined;
  /** For one file, it has only the problems that may concern that file. */
  readonly list: ChecksumList;
  readonly signature: Signature;
  /** What a match proves. A bag's tag manifest is `metadata`: it says nothing about the payload. */
  readonly covers: 'files' | 'emptyPayload' | 'metadata';
  readonly audit?: Audit | undefined;
  /** The mismatches that neither an edit nor a known accident explains. */
  readonly possibleCorruption?: readonly Row[];
  /** For one file: how it was paired with its entries. */
  readonly pairing?: Pairing;
}

/** `similarName` is a guess: the number in `a-1.zip`, for example, may be the publisher's and not a browser's.
 * So is a `mention`, which is its name in free-form text that is not named as a checksum file. */
export type Pairing = 'name' | 'mention' | 'browserName' | 'similarName' | 'content' | 'crcInName';

export interface Unlisted {
  readonly name: string;
  readonly path: string;
  readonly result?: FileResult | undefined;
}

export interface Move {
  /** The entries of a missing file. */
  readonly rows: readonly Row[];
  readonly to: Unlisted;
}

export interface Audit {
  readonly moves: readonly Move[];
  readonly unlisted: readonly Unlisted[];
  /** What the walk could not look into. */
  readonly skipped: readonly FailedFile[];
  /** As `skipped`, together with those that have an entry. */
  readonly unreachable: readonly FailedFile[];
  /** By the filter, or for being another checksum file of the folder. A listed file among these was still verified. */
  readonly leftOut: readonly string[];
  /** The rows that can never match: they name the checksum file itself, or another one that lists it in turn. */
  readonly circularRows: ReadonlySet<Row>;
}

interface Common {
  /** The states of the files that were read, apart from those in the rows of a checksum file. */
  readonly dependencies: readonly FileState[];
  /** One of the dependencies has changed since. */
  readonly isOutOfDate: boolean;
}

export interface ChecksumFileEvidence extends Common {
  readonly kind: 'checksumFile';
  /** The checksum file itself or, for a bag, its declaration and then each manifest. */
  readonly sources: readonly Checked<Source>[];
  /** All the sources as one, for display. If the file could not be read, it has that as its only problem. */
  readonly report: Source;
}

export interface FileEvidence extends Common {
  readonly kind: 'file';
  readonly path: string;
  /** Each checksum file that lists the file, or may list it. */
  readonly sources: readonly Checked<Source>[];
  /** The signature over the file's own bytes. */
  readonly ownSignature: Checked<Signature>;
  readonly notes: readonly string[];
}

/** A file of a folder that has a signature over its own bytes, and is not one of the checksum files. */
export interface SignedFile {
  /** Relative to the folder. */
  readonly name: string;
  readonly path: string;
  readonly state: FileState | undefined;
  readonly signature: Signature;
  /** Its result, if no checksum file lists it and its signature is trusted or rules out a pass. */
  readonly ownStatus: Status | undefined;
}

/** What unpacking an archive has shown. */
export interface ArchiveChecks {
  readonly fileCount: number;
  /** CRCs or other checksums cover the content of every member. A plain tar has none. */
  readonly hasChecksums: boolean;
  /** The names of the members that are archives themselves. Their own members were not looked at. */
  readonly nested: readonly string[];
  /** The names of the members that differ from another only in letter case or Unicode form. */
  readonly lookAlikes: readonly string[];
  /** Why the archive, or some of its members, could not be unpacked. */
  readonly faults: readonly FailedFile[];
}

export interface FolderEvidence extends Common {
  readonly kind: 'folder';
  readonly path: string;
  /** Those of all the members, and the folders that could not be entered. */
  readonly sources: readonly Checked<Source>[];
  /** Each checksum file, bag or store, with its name relative to the folder. */
  readonly members: readonly { readonly name: string; readonly evidence: ChecksumFileEvidence }[];
  /** Whether it has a checksum file that lists nothing. That is not among the `members`. */
  readonly hasEmptyChecksumFile: boolean;
  readonly files: FolderFiles;
  /** Of `files`, and of the signed files that have a status of their own. */
  readonly counts: Counts;
  /** The files that nothing lists. They are always found, but count against the verdict only in an audit. */
  readonly coverage: Audit;
  readonly signedFiles: readonly SignedFile[];
  /** If a signature is required: the names of the files that match or are signed, but that no trusted one covers. */
  readonly untrustedNames: readonly string[];
  /** Set if the folder is the content of an archive. */
  readonly archive?: ArchiveChecks;
  readonly notes: readonly string[];
}

export interface GivenHashEvidence extends Common {
  readonly kind: 'givenHash';
  readonly judgement: Exclude<Judgement, { outcome: 'invalid' }>;
  /** Of the unpacked content, if that is what matched. */
  readonly digests: KnownDigests;
}

export type Evidence = ChecksumFileEvidence | FileEvidence | FolderEvidence | GivenHashEvidence;

export function doneOf<T>(items: readonly Checked<T>[]): T[] {
  return items.flatMap((item) => ('done' in item ? [item.done] : []));
}

export function notDoneOf(items: readonly Checked<unknown>[]): NotDone[] {
  return items.flatMap((item) => ('notDone' in item ? [item.notDone] : []));
}

/** The signatures of the checksum files that list a file, and then the file's own. */
export function signaturesOf({ sources, ownSignature }: FileEvidence): Signature[] {
  return [...doneOf(sources).map(({ signature }) => signature), ...doneOf([ownSignature])];
}
