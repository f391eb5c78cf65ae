import type { Algorithm } from '../../digests/catalogue';
import type { FileState } from '../../engine/results';
import type { EntryTable } from './entry-table';
import type { Lines } from './lines';

/** Lines and columns count from 0; `end` is not included. */
export interface Span {
  readonly line: number;
  readonly start: number;
  readonly end: number;
  /** Set if the span runs over several lines. */
  readonly endLine?: number;
}

/** How a dialect writes names. */
export interface Spelling {
  /** Nothing if the text is malformed. */
  read(text: string): string | undefined;
  /** Nothing if the dialect cannot hold the name. */
  write(name: string): string | undefined;
}

/** One digest of one file. */
export interface Entry {
  readonly name: string;
  readonly algorithm: Algorithm;
  /** In the algorithm's standard form. */
  readonly expected: string;
  /** False if only the digest's length suggested the algorithm. */
  readonly isStated: boolean;
  /** The digest as written, less any grouping. */
  readonly written: string;

  readonly digestSpan: Span;
  /** Absent if the name comes from the checksum file's own. */
  readonly nameSpan: Span | undefined;
  /** The lines that go when the entry is removed. Several entries may share them. */
  readonly firstLine: number;
  readonly lastLine: number;
  readonly spelling: Spelling;

  readonly extras?: EntryExtras | undefined;
}

/** What few entries have. */
export interface EntryExtras {
  readonly size?: { readonly bytes: number; readonly span: Span } | undefined;
  /** Other readings of the name, tried if there is no file by the first. */
  readonly otherNames?: readonly string[];
  /** If no file has the name, the entry cannot be checked for this reason, provided that `ifPresent` exists. */
  readonly refusal?: { readonly reason: string; readonly ifPresent?: string };
  /** Why the digest may not be of the file's bytes at all, so that a difference would prove nothing. */
  readonly ifDiffers?: string | undefined;
  /** It stands beside other digests of the file, and may be of something made from it, such as its unpacked content. */
  readonly isSecondary?: boolean;
  /** Other readings of the text. If no file has the name but one of these is there, it cannot be called missing. */
  readonly mayMean?: readonly string[];
  /** The address that the name is the last part of. */
  readonly address?: string;
  readonly isLittleEndian?: boolean;
  readonly note?: string | undefined;
  /** A copy of these lines would repeat something that belongs to this file alone. */
  readonly isUnique?: boolean;
  /** Removing these lines would take another file's entry along, or break the text around them. */
  readonly isEmbedded?: boolean;
  readonly pin?: Pin;
}

/** What an entry has that is inside a file of another kind. */
export interface Pin {
  /** Any of them may match. The first is the entry's own. */
  readonly choices: readonly Written[];
  /** Not checked, but replaced along with it. */
  readonly repeats: readonly Written[];
  /** The tag, record or pair that it is part of. */
  readonly extent: Span;
  /** The digest is of this piece of the file's own text, and of no file. */
  readonly text?: string | undefined;
  readonly skip?: Skip | undefined;
  /** A fix is in order even though a difference proves nothing. */
  readonly isFixedAnyway?: boolean | undefined;
  /** Where it is written, if that is in another file. */
  readonly origin?: { readonly name: string; readonly line: number; readonly entry: Entry } | undefined;
}

/** A digest where it stands. */
export interface Written {
  readonly algorithm: Algorithm;
  /** In the algorithm's standard form. If the text has a `fault`, it equals no digest. */
  readonly expected: string;
  readonly text: string;
  readonly span: Span;
  /** False if the span holds more than the digest. */
  readonly isReplaceable: boolean;
  readonly fault?: string | undefined;
  /** With a fault: the digest that it is in another notation. */
  readonly meant?: string | undefined;
  /** Writes another digest as this one is, or should have been. */
  readonly print: (algorithm: Algorithm, digest: string) => string;
}

/** Why an entry leads to no file, through no fault of its own. */
export interface Skip {
  readonly kind: 'remote' | 'absent' | 'unnamed';
  readonly reason: string;
}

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
  /** The other files there that were read for it, and that no part need list. */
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
  /** It only says that a bag's manifests or its Payload-Oxum are out of date. */
  readonly isFixedByUpdate?: boolean;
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
  /** Set unless the file is nothing but a list. */
  readonly embedding?: Embedding | undefined;
}

/** The entry is about a piece of the list's own text. */
export function isInline({ extras }: Entry): boolean {
  return extras?.pin?.text !== undefined;
}

/** Its entries and problems come from other files, as a bag's do, and stand in none of its own lines. */
export function spansFiles(embedding: Embedding | undefined): boolean {
  return embedding?.basis !== undefined;
}
