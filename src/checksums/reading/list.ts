import type { FileState } from '../../engine/results';
import type { Entry, TextSpan, WrittenDigest } from './entry';
import type { EntryTable } from './entry-table';
import type { Lines } from './lines';

/** The rules for a file that contains digests among other data. */
export interface Embedding {
  /** If set, the names are relative to this folder, and must match exactly. */
  readonly base?: string;
  /** Whether every listed file must exist, unlike in a list of downloads to choose from. */
  readonly requiresAllFiles?: boolean;
  /** Whether the files are downloads that a browser may have renamed, even though `base` is set. */
  readonly listsDownloads?: boolean;
  /** Whether this is a bag with no payload, which correctly lists no files. */
  readonly hasEmptyPayload?: boolean;
  /**
   * Whether people edit this document. If so, its being newer than a listed file is not a sign of possible corruption.
   */
  readonly isSource?: boolean;
  /** The hashes in a page's policies, except those that pin a file. */
  readonly inlineHashes?: readonly WrittenDigest[];
  readonly fixAdvice?: string;
  readonly fixRefusal?: string | undefined;
  /** The states of the other files and folders that the entries were read from. */
  readonly dependencies?: readonly FileState[];
  /** The checksum files in the same folder that the entries come from. */
  readonly parts?: readonly ManifestPart[];
  /** Whether this is a store, such as a model cache, instead of a file. */
  readonly isStore?: boolean;
  /** The metadata files that belong to it, and that do not need to be listed. A folder's name ends in a slash. */
  readonly metadataFiles?: readonly string[];
}

export interface ManifestPart {
  readonly name: string;
  readonly path: string;
  /** The bytes as they were read, for checking a signature. */
  readonly pieces: readonly Uint8Array[];
  /** `undefined` if the file could not be read as a manifest. */
  readonly list?: ChecksumList | undefined;
}

export interface Problem {
  /** `undefined` if the problem concerns the whole file. */
  readonly line?: number;
  readonly span?: TextSpan;
  readonly message: string;
  /** Whether this is a syntax error, which the tools for the file's own language also report. */
  readonly isOfSyntax?: boolean;
  /** Set if the line's syntax is correct. */
  readonly isWellFormed?: true;
  /** Whether the problem is only that a bag's manifests or its Payload-Oxum are out of date. */
  readonly isFixedByUpdate?: boolean;
  /** Set to a file's name if the problem is only that one of its hashes uses an unsupported algorithm. */
  readonly unsupportedHashOf?: string;
}

export interface Encoding {
  /** The encoding's name in VS Code and iconv. */
  readonly id: string;
  readonly label: string;
  /** Checks whether a name can be written in this encoding. `undefined` for Unicode. */
  readonly canEncode?: (name: string) => boolean;
  /** Whether some lines are in another encoding, so that an editor would damage the file by saving it. */
  readonly isMixed?: boolean;
  /**
   * Whether some names are raw bytes in no encoding, like the files' names on disk. An editor cannot save those either.
   */
  readonly isRaw?: boolean;
  /** Whether the file will be written directly as bytes, not by an editor, and so can contain such raw names. */
  readonly takesRaw?: boolean;
}

/** What a reader may find out about the files around a checksum file. It never sees their content. */
export interface SiblingFiles {
  /** Returns the file that a name could refer to, under any base folder that might be chosen. */
  find(name: string): Promise<string | undefined>;
  /** Returns the names in the checksum file's folder, or in one of its subfolders. */
  names(folder?: string): Promise<readonly string[]>;
  /** Returns false if the folder exists but cannot be listed. */
  canList(folder: string): Promise<boolean>;
}

/**
 * Why a file could not be read. A `binary` file may not be a checksum file at all, but a program such as `sha256sum`.
 * A `compressed` one is binary too, but is named like `SHA256SUMS.gz`.
 */
export type ReadFailure = 'unreadable' | 'binary' | 'compressed';

export interface ChecksumList {
  /** Set if no line could be read. The only item in `problems` then says why. */
  readonly failure?: ReadFailure;
  readonly lines: Lines;
  /** The formats that were recognized, such as `GNU` or `GNU + SFV`. */
  readonly format: string | undefined;
  readonly encoding: Encoding;
  readonly entries: EntryTable;
  /** Lines that should have been entries. Any of them rules out the verdict `ok`. */
  readonly problems: readonly Problem[];
  /** Things to know that do not affect the verdict. */
  readonly notes: readonly string[];
  /** Whether the file appears to contain its own signature. This does not say which part is signed. */
  readonly isSigned: boolean;
  /** Whether the records end in NUL, and so do not correspond to the editor's lines. */
  readonly isNulEnded: boolean;
  /**
   * Whether this is a document, such as free-form text or a catalogue, which may list one name for several versions of
   * a file.
   */
  readonly isDocument?: boolean | undefined;
  /**
   * The hashes that have no file name, grouped by file. Each has an empty `name`, and is also reported in `problems`.
   */
  readonly unnamed?: readonly (readonly Entry[])[];
  /** Set unless this is a plain checksum file. */
  readonly embedding?: Embedding | undefined;
}

/** Checks whether the entries and problems come from other files, as in a bag, instead of from the file's own lines. */
export function spansFiles(embedding: Embedding | undefined): boolean {
  return embedding?.dependencies !== undefined;
}
