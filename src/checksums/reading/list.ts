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

  extras?: EntryExtras | undefined;
}

/** What few entries have. */
export interface EntryExtras {
  readonly size?: { readonly bytes: number; readonly span: Span } | undefined;
  /** Other readings of the name, tried if there is no file by the first. */
  readonly otherNames?: readonly string[];
  /** If no file has the name, the entry cannot be checked for this reason, provided that `ifPresent` exists. */
  readonly refusal?: { readonly reason: string; readonly ifPresent?: string };
  readonly isLittleEndian?: boolean;
  readonly note?: string;
  /** A copy of these lines would repeat something that belongs to this file alone. */
  readonly isUnique?: boolean;
}

export interface Problem {
  /** Absent if it concerns the whole file. */
  readonly line?: number;
  readonly message: string;
}

export interface ChecksumList {
  readonly lines: readonly string[];
  readonly entries: readonly Entry[];
  /** Lines that should have been entries. Any of them rules out the verdict `ok`. */
  readonly problems: readonly Problem[];
  /** Things to know that do not affect the verdict. */
  readonly notes: readonly string[];
  readonly isSigned: boolean;
  /** Its records end in NUL, so they are not the editor's lines. */
  readonly isNulEnded: boolean;
}
