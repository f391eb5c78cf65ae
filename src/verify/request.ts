// The arguments of `verify`: where to work, what to verify, by which rules, and where to report progress.
import type { Chunks } from '../checksums/load';
import type { Entry } from '../checksums/reading/entry';
import type { ChecksumList } from '../checksums/reading/list';
import type { Algorithm } from '../digests/catalogue';
import type { KnownContent, KnownDigests } from '../digests/compare-pasted';
import type { Backend } from '../engine/engine';
import type { Filter } from '../engine/filter';
import type { Journal } from '../resume/journal';
import type { FileState } from '../engine/results';
import type { SignatureRequest } from '../signatures/request';
import type { SignatureResult } from '../signatures/signature';
import type { Source } from './evidence';
import type { FolderFiles } from './folder/files';
import type { Explanations } from './rows/explain';
import type { BatchPrinter } from './rows/printing';
import type { ResultTable } from './rows/result-table';
import type { Row } from './rows/row';

/** The engine and the disk, and the optional services that the caller provides. */
export interface Host extends Backend, Pick<SignatureRequest, 'observe' | 'digests' | 'admit' | 'scanFolder'> {
  /** Returns a state that tracks which files a folder contains, among those for which `mayBeEvidence` is true. */
  readonly observeNames?: (folder: string) => Promise<FileState>;
  readonly explanations?: Explanations | undefined;
  /** Lets an audit continue where an interrupted one stopped. */
  readonly journal?: Journal | undefined;
}

export type Target = ChecksumFileTarget | FileTarget | FolderTarget | ArchiveTarget | SignatureTarget | GivenHashTarget;

/** A checksum file, a bag, or a file with embedded hashes, such as a web page. */
export interface ChecksumFileTarget {
  readonly kind: 'checksumFile';
  /** The path, or `undefined` for a pipe. The path of a bag's folder means its `bagit.txt`. */
  readonly path: string | undefined;
  /** The content to use instead of the bytes at `path`. */
  readonly content?: { readonly chunks: Chunks } | { readonly text: string; readonly encoding: string } | undefined;
  /**
   * True if nobody has said that this is a checksum file. It is then read only as a format with embedded hashes, such
   * as HTML.
   */
  readonly isEmbeddedOnly?: boolean | undefined;
  /**
   * True if a search found it. It is then known to be a file and, if it was copied with its folder, its entries mean
   * the files in the copy.
   */
  readonly isDiscovered?: boolean;
  /** Chooses the entries to check. The other entries are still used to decide which file a name leads to. */
  readonly select?: ((list: ChecksumList) => EntryTest | Promise<EntryTest | undefined>) | undefined;
}

export type EntryTest = (entry: Entry) => boolean;

/** A `select` that chooses no entries, so that only the checksum file and its signature are read. */
export function selectNothing(): EntryTest {
  return () => false;
}

/** One file, to be checked against its signatures and the checksum files that are found for it. */
export interface FileTarget {
  readonly kind: 'file';
  readonly path: string;
  /** The only checksum file to use. */
  readonly against?: string | undefined;
}

/**
 * A folder, to be checked against every checksum file, bag and store under it, and against those in its parent folders.
 */
export interface FolderTarget {
  readonly kind: 'folder';
  readonly path: string;
  readonly filter: Filter;
  readonly honourGitignore: boolean;
  /** Files that need not be listed, such as the report that is about to be written. */
  readonly exempt?: readonly string[];
}

/** An archive, whose members are checked as if it were a folder. */
export interface ArchiveTarget extends Pick<FolderTarget, 'path' | 'filter'> {
  readonly kind: 'archive';
}

/** One file, to be checked only against its signature. */
export interface SignatureTarget {
  readonly kind: 'signature';
  readonly path: string;
  /** True for a checksum file, which may have an embedded signature. Its entries are not checked. */
  readonly isChecksumFile: boolean;
}

/** Any input, to be checked against a hash that the user gave. */
export interface GivenHashTarget {
  readonly kind: 'givenHash';
  readonly hash: string;
  /** The size, or `undefined` for a pipe, which can be read only once. */
  readonly size: number | undefined;
  /** Hashes the input. An algorithm that is missing from the result counts as not checked. */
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
  /** If true, the verdict can be `ok` only with a trusted signature. */
  readonly requiresSignature: boolean;
  /** A signature file to use instead of the signatures beside the signed file. */
  readonly signatureFile: string | undefined;
  readonly trust: SignatureRequest['trust'];
  readonly ignoresMissing: boolean;
  readonly ignoresRemote: boolean;
  /** The folder that the names are relative to. No file outside it is read. */
  readonly base: string | undefined;
  /** The highest parent folder that is searched. */
  readonly root: string | undefined;
  /** The command line's current folder. */
  readonly workingFolder: string | undefined;
  /** The algorithm for hashes that have no tag or heading. */
  readonly algorithm: Algorithm | undefined;
  /** If true, names are taken literally and relative to the working folder, as sha256sum takes them. */
  readonly isLiteral: boolean;
  /** If true, any line that is neither an entry nor a `#` comment is a problem. */
  readonly isStrict: boolean;
  readonly audit: AuditPolicy | undefined;
  /** True for work that the user did not ask for, which reads less. Anything left unread still rules out `ok`. */
  readonly isAutomatic: boolean;
  /** Whether a download's checksum files include electron-builder's `latest.yml`. */
  readonly readsUpdateInfo: boolean;
}

export interface AuditPolicy {
  /**
   * Why the audit is run. `update` and `addNewFiles` hash every unlisted file. `addNewFiles` does not verify the listed
   * files, so it never gives `ok`.
   */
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
  /**
   * Called after a checksum file has been read, and before any listed file is read. The results are then added to
   * `rows`.
   */
  readonly onLoaded?: ((list: ChecksumList, signature: SignatureResult, rows: ResultTable) => void) | undefined;
  /**
   * Called when some of the entries from `start` to just before `end` have a status. More may still be added to their
   * notes.
   */
  readonly onResults?: ((start: number, end: number) => void) | undefined;
  /** Called with the rows of a file that was compared individually, before they are stored in the table. */
  readonly onFile?: ((rows: readonly Row[]) => void) | undefined;
  /** Called when every entry has its result, and before an audit reads any unlisted file. */
  readonly onCompared?: ((source: Source) => void) | undefined;
  /** Called before an unlisted file is read to look for its hash under other names. */
  readonly onSearchByContent?: (() => void) | undefined;
  /** The line to start at, so that the lines that the user can see are checked first. */
  readonly startLine?: number | undefined;
  /** Receives the results in order. */
  readonly printer?: BatchPrinter | undefined;
  /**
   * True if the caller needs only the verdict. Mismatches are not explained, and after the first fault the remaining
   * files stay `held`.
   */
  readonly wantsOnlyVerdict?: boolean | undefined;
  /**
   * If true, every result is stored as a row, with the state of its file. That is slower, but needs no `ResultStates`.
   */
  readonly wantsRows?: boolean | undefined;
  /** True if other checksum files keep the engine busy, so that this one need not begin with small batches. */
  readonly isOneOfMany?: boolean | undefined;
}

export interface FolderSink extends Pick<Sink, 'signal' | 'onProgress' | 'printer' | 'wantsOnlyVerdict'> {
  /**
   * Called after the checksum files have been read, and before any listed file is read. The results are then added to
   * `files`.
   */
  readonly onFound?: ((files: FolderFiles) => void) | undefined;
  /**
   * Returns a sink for the results of one checksum file. `dependencies` has the state of that file when it was read.
   */
  readonly sinkFor?: ((dependencies: readonly FileState[], entries: number) => Sink) | undefined;
}

/** Converts the signature options of the command line or the API to the matching part of a policy. */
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
