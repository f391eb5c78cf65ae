// One digest of one file, as a checksum file gives it.
import type { Algorithm } from '../../digests/catalogue';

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
  /** In a store, whose files are named by their hashes: the name that the user knows, relative to the store. */
  readonly knownAs?: string | undefined;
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

/** The entry is about a piece of the list's own text. */
export function isInline({ extras }: Entry): boolean {
  return extras?.pin?.text !== undefined;
}
