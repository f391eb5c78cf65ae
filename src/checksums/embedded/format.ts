import type { Disk } from '../../engine/disk/disk';
import type { FileState } from '../../engine/results';
import type { ListLocation } from '../finding/bounds';
import type { Entry } from '../reading/entry';
import type { ChecksumList, Embedding, Problem } from '../reading/list';
import type { ReadOptions } from '../reading/read';
import type { SourceText } from './source';

/** A kind of file that has another purpose, and holds digests among much else. */
export interface EmbeddedFormat {
  /** As a report names it. */
  readonly name: string;
  claims(fileName: string, folderName: string): boolean;
  /** Matches the start of a file of this format, whatever its name. */
  readonly head?: RegExp;
  /** A file that it claims is there to hold hashes, as a page or any JSON file is not. */
  readonly isChecksumFile?: true;
  /** A quick look, for work that nobody asked for. Without a match, no parser is loaded. */
  readonly sign?: RegExp;
  /** In bytes. A larger file is read only when asked. */
  readonly largestUnasked: number;
  /** The label of the encoding that a file which is not Unicode says it is in. */
  charsetOf?(source: SourceText): Promise<string | undefined>;
  /** For one that does not say. Without this, the names of the files here decide. */
  readonly defaultCodePage?: string;
  /** Nothing if it turns out not to be of this format. */
  read(source: SourceText, context: Context): Promise<Reading | undefined>;
}

export interface Context extends ListLocation, ReadOptions {
  readonly disk: Disk;
  /** False for UTF-8 without a byte order mark, which a browser takes for that only if it is told to. */
  readonly isEncodingSure: boolean;
  /** The file begins with a UTF-8 byte order mark. */
  readonly hasMark: boolean;
  /** Reads a plain checksum file that belongs to this one. */
  readonly loadList: (path: string) => Promise<{ list: ChecksumList; pieces: readonly Uint8Array[] }>;
  /** Is asked for the state of any other file or folder before it is read. */
  readonly observe?: ((path: string) => Promise<FileState>) | undefined;
}

export interface Reading {
  readonly entries: readonly Entry[];
  readonly problems: readonly Problem[];
  readonly notes?: readonly string[];
  readonly isDocument?: boolean;
  readonly embedding: Embedding;
}
