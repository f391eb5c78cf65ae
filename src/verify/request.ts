// What a caller gives to `verify`: where to work, what to verify, by which rules, and where to report progress.
import type { Chunks } from '../checksums/load';
import type { Entry } from '../checksums/reading/entry';
import type { ChecksumList } from '../checksums/reading/list';
import type { Algorithm } from '../digests/catalogue';
import type { KnownContent, KnownDigests } from '../digests/judge';
import type { Backend } from '../engine/engine';
import type { Filter } from '../engine/filter';
import type { Journal } from '../engine/journal';
import type { FileState } from '../engine/results';
import type { SignatureRequest } from '../signatures/request';
import type { Signature } from '../signatures/signature';
import type { Source } from './evidence';
import type { FolderFiles } from './folder/files';
import type { Explanations } from './rows/explain';
import type { Printer } from './rows/printing';
import type { ResultTable } from './rows/result-table';
import type { Row } from './rows/row';

/** The engine and the disk, and whatever else the surface can offer. */
export interface Host extends Backend, Pick<SignatureRequest, 'observe' | 'digests' | 'admit' | 'scanFolder'> {
  /** Gives the state of which files a folder holds, among those that `mayBeEvidence`. */
  readonly observeNames?: (folder: string) => Promise<FileState>;
  readonly explanations?: Explanations | undefined;
  /** Lets an audit continue where an interrupted one stopped. */
  readonly journal?: Journal | undefined;
}

export type Target = ChecksumFileTarget | FileTarget | FolderTarget | ArchiveTarget | SignatureTarget | GivenHashTarget;

/** A checksum file, a page or other file with hashes inside, or a bag. */
export interface ChecksumFileTarget {
  readonly kind: 'checksumFile';
  /** It is `undefined` for a pipe. A bag's folder stands for its `bagit.txt`. */
  readonly path: string | undefined;
  /** Takes the place of the bytes at `path`. */
  readonly content?: { readonly chunks: Chunks } | { readonly text: string; readonly encoding: string } | undefined;
  /** Nobody has called it a checksum file, so it is read only as a format with hashes inside, such as HTML. */
  readonly isUninvited?: boolean | undefined;
  /** A search found it. So it is a file, and if it was copied with its folder, the files of the copy are meant. */
  readonly isDiscovered?: boolean;
  /** Chooses the entries to check. The others still count in deciding which file a name leads to. */
  readonly select?: ((list: ChecksumList) => EntryTest | Promise<EntryTest | undefined>) | undefined;
}

export type EntryTest = (entry: Entry) => boolean;

/** A `select` for reading only the checksum file and its signature. */
export function selectNothing(): EntryTest {
  return () => false;
}

/** One file, against its signatures and the checksum files that are found for it. */
export interface FileTarget {
  readonly kind: 'file';
  readonly path: string;
  /** The only checksum file to use. */
  readonly against?: string | undefined;
}

/** Every checksum file, bag and store under a folder, and what those above it say about its files. */
export interface FolderTarget {
  readonly kind: 'folder';
  readonly path: string;
  readonly filter: Filter;
  readonly honourGitignore: boolean;
  /** Files that need not be listed, such as the report that is about to be written. */
  readonly exempt?: readonly string[];
}

/** The members of an archive, as if it were a folder. */
export interface ArchiveTarget extends Pick<FolderTarget, 'path' | 'filter'> {
  readonly kind: 'archive';
}

/** One file, against its signature alone. */
export interface SignatureTarget {
  readonly kind: 'signature';
  readonly path: string;
  /** A checksum file may hold its own signature. Its entries are not checked. */
  readonly isChecksumFile: boolean;
}

/** Any input, against a hash that the user gave. */
export interface GivenHashTarget {
  readonly kind: 'givenHash';
  readonly hash: string;
  /** It is `undefined` for a pipe, which is read only once. */
  readonly size: number | undefined;
  /** An algorithm that is left out of the result counts as not checked. */
  readonly read: (algorithms: readonly string[]) => Promise<KnownDigests>;
  /** Hashes the unpacked content. It is set only if the input is compressed. */
  readonly readContent?: ContentReader | undefined;
  readonly dependencies?: readonly FileState[];
}

export type ContentReader = (
  algorithms: readonly string[],
  work: Pick<Sink, 'signal' | 'onProgress'>,
) => Promise<KnownContent>;

export interface Policy {
  /** Only a trusted signature can give `ok`. */
  readonly requiresSignature: boolean;
  /** Takes the place of the signatures beside the file that it signs. */
  readonly signatureFile: string | undefined;
  readonly trust: SignatureRequest['trust'];
  readonly ignoresMissing: boolean;
  readonly ignoresRemote: boolean;
  /** The folder that the names are relative to. No file outside it is read. */
  readonly base: string | undefined;
  /** How far up parent folders are searched. */
  readonly root: string | undefined;
  /** The command line's current folder. */
  readonly workingFolder: string | undefined;
  /** For the hashes that no tag or heading labels. */
  readonly algorithm: Algorithm | undefined;
  /** As sha256sum does, takes the names as they stand, and relative to the working folder. */
  readonly isLiteral: boolean;
  /** Any line that is neither an entry nor a `#` comment is a problem. */
  readonly isStrict: boolean;
  readonly audit: AuditPolicy | undefined;
  /** Nobody asked for it, so it reads less. What it leaves unread still rules out `ok`. */
  readonly isAutomatic: boolean;
  /** Whether a download's checksum files include electron-builder's `latest.yml`. */
  readonly readsUpdateInfo: boolean;
}

export interface AuditPolicy {
  /** Both kinds of update hash every unlisted file. `addNewFiles` reads no listed one, so it never gives `ok`. */
  readonly purpose: 'report' | 'update' | 'addNewFiles';
  readonly filter: Filter | undefined;
  readonly honourGitignore: boolean;
}

export const DEFAULT_POLICY: Policy = {
  requiresSignature: false,
  signatureFile: undefined,
  trust: undefined,
  ignoresMissing: false,
  ignoresRemote: false,
  base: undefined,
  root: undefined,
  workingFolder: undefined,
  algorithm: undefined,
  isLiteral: false,
  isStrict: false,
  audit: undefined,
  isAutomatic: false,
  readsUpdateInfo: true,
};

export interface Sink {
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: ((fraction: number) => void) | undefined;
  /** Called once a checksum file has been read, and before any of its files is. `rows` then fills with the results. */
  readonly onLoaded?: ((list: ChecksumList, signature: Signature, rows: ResultTable) => void) | undefined;
  /** Called when some of the entries from `start` to just before `end` have got their status. Their notes may still grow. */
  readonly onResults?: ((start: number, end: number) => void) | undefined;
  /** Called with the rows of a file that was compared by itself, before they go into the table. */
  readonly onFile?: ((rows: readonly Row[]) => void) | undefined;
  /** Called when every entry has its result, and before an audit reads any unlisted file. */
  readonly onCompared?: ((source: Source) => void) | undefined;
  /** Called before a file whose name is not listed is read, to look for its hash under other names. */
  readonly onSearchByContent?: (() => void) | undefined;
  /** Work starts at this line, so that what the user is looking at comes first. */
  readonly startLine?: number | undefined;
  /** Gets the results in order. */
  readonly printer?: Printer | undefined;
  /** For a caller that asks only whether all is well. Nothing is explained, and after a fault the other files are left `held`. */
  readonly wantsOnlyVerdict?: boolean | undefined;
  /** Every result is to be a row, with the state of its file. That is slower, but needs no `ResultStates`. */
  readonly wantsRows?: boolean | undefined;
  /** Other checksum files keep the engine busy, so this one need not begin with small batches. */
  readonly isOneOfMany?: boolean | undefined;
}

export interface FolderSink extends Pick<Sink, 'signal' | 'onProgress' | 'printer' | 'wantsOnlyVerdict'> {
  /** Called once the checksum files have been read, and before any of their files is. `files` then fills with the results. */
  readonly onFound?: ((files: FolderFiles) => void) | undefined;
  /** Gives a sink for the results of one checksum file. `dependencies` has the state that it was read in. */
  readonly sinkFor?: ((dependencies: readonly FileState[], entries: number) => Sink) | undefined;
}

/** The part of a policy that the command line's and the API's signature options make. */
export function signaturePolicy({
  isRequired = false,
  signatureFile,
  trust,
}: SignatureRequest): Pick<Policy, 'requiresSignature' | 'signatureFile' | 'trust'> {
  return { requiresSignature: isRequired, signatureFile, trust };
}

export function signatureRequest(host: Host, policy: Policy, { signal, onProgress }: Sink): SignatureRequest {
  const { observe, digests, admit, scanFolder } = host;
  const { requiresSignature: isRequired, signatureFile, trust } = policy;
  const searchesByHash = !policy.isAutomatic;
  return {
    isRequired,
    signatureFile,
    trust,
    searchesByHash,
    observe,
    digests,
    admit,
    scanFolder,
    signal,
    onProgress,
  };
}
