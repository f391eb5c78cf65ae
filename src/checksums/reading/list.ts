import type { FileState } from '../../engine/results';
import type { Entry, Span, Written } from './entry';
import type { EntryTable } from './entry-table';
import type { Lines } from './lines';

/** The rules of a file that holds digests among much else. */
export interface Embedding {
  /** If set, the names are relative to this folder, and are taken exactly. */
  readonly base?: string;
  /** It is no list of downloads to choose from: each file must be there. */
  readonly needsAll?: boolean;
  /** Its files are downloads, which a browser may have renamed, although `base` is set. */
  readonly listsDownloads?: boolean;
  /** It is a bag with no payload, so it rightly lists no files. */
  readonly hasEmptyPayload?: boolean;
  /** People edit it, so its being newer than a file says nothing of decay. */
  readonly isSource?: boolean;
  /** Those of a page's policies, less any that pin a file. */
  readonly inlineHashes?: readonly Written[];
  readonly fixAdvice?: string;
  readonly fixRefusal?: string | undefined;
  /** The states of the other files and folders that it was read from. */
  readonly basis?: readonly FileState[];
  /** The lists in its folder that its entries come from. */
  readonly parts?: readonly Part[];
  /** It is a store, such as a model cache, and no file. */
  readonly isStore?: boolean;
  /** The other files there that belong to it, and that nothing need list. A folder's name ends in a slash. */
  readonly descriptions?: readonly string[];
}

export interface Part {
  readonly name: string;
  readonly path: string;
  /** As they were read, for a signature to be checked over. */
  readonly pieces: readonly Uint8Array[];
  /** Absent if it could not be read as a manifest. */
  readonly list?: ChecksumList | undefined;
}

export interface Problem {
  /** Absent if it concerns the whole file. */
  readonly line?: number;
  readonly span?: Span;
  readonly message: string;
  /** The file's own language reports it too. */
  readonly isOfSyntax?: boolean;
  /** Nothing is wrong with how the line is written. */
  readonly isWellFormed?: true;
  /** It only says that a bag's manifests or its Payload-Oxum are out of date. */
  readonly isFixedByUpdate?: boolean;
  /** It is only about a hash of this file in an algorithm that is not offered. */
  readonly unsupportedHashOf?: string;
}

export interface Encoding {
  /** As VS Code and iconv name it. */
  readonly id: string;
  readonly label: string;
  /** Whether a name can be written in it. Absent for Unicode. */
  readonly holds?: (name: string) => boolean;
  /** Some lines are in another encoding, so no editor could save the file unharmed. */
  readonly isMixed?: boolean;
  /** Some names are bytes in no encoding, as the files' own are. No editor could save those either. */
  readonly isRaw?: boolean;
  /** It is about to be written as bytes, by no editor, and so can hold such names. */
  readonly takesRaw?: boolean;
}

/** What a reader may know of the files around a list. It never sees their content. */
export interface Neighbours {
  /** The file that a name could lead to, whichever base folder the list turns out to have. */
  find(name: string): Promise<string | undefined>;
  /** All that is in the list's folder, or in a folder below it. */
  names(folder?: string): Promise<readonly string[]>;
  /** False if the folder is here, but its names cannot be read. */
  canList(folder: string): Promise<boolean>;
}

/** A `binary` file may be no checksum file at all, but a program called `sha256sum`. */
export type ReadFailure = 'unreadable' | 'binary';

export interface ChecksumList {
  /** Set if no line of it was read. Its only problem says why. */
  readonly failure?: ReadFailure;
  readonly lines: Lines;
  /** The grammars that it was read by, such as `GNU` or `GNU + SFV`. */
  readonly format: string | undefined;
  readonly encoding: Encoding;
  readonly entries: EntryTable;
  /** Lines that should have been entries. Any of them rules out the verdict `ok`. */
  readonly problems: readonly Problem[];
  /** Things to know that do not affect the verdict. */
  readonly notes: readonly string[];
  /** It looks as if it held its own signature. That says nothing of what is signed. */
  readonly isSigned: boolean;
  /** Its records end in NUL, so they are not the editor's lines. */
  readonly isNulEnded: boolean;
  /** It is a document, such as free-form text or a catalogue, which may list one name for several versions of a file. */
  readonly isDocument?: boolean | undefined;
  /** The hashes that nothing gives a name to, grouped by file. Each is among the problems too, and its `name` is empty. */
  readonly unnamed?: readonly (readonly Entry[])[];
  /** Set unless the file is nothing but a list. */
  readonly embedding?: Embedding | undefined;
}

/** Its entries and problems come from other files, as a bag's do, and stand in none of its own lines. */
export function spansFiles(embedding: Embedding | undefined): boolean {
  return embedding?.basis !== undefined;
}
