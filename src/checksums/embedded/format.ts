import type { Disk } from '../../engine/disk/disk';
import type { FileState } from '../../engine/results';
import type { ListLocation } from '../finding/path-restrictions';
import type { Entry } from '../reading/entry';
import type { ChecksumList, Embedding, Problem } from '../reading/list';
import type { ReadOptions } from '../reading/read';
import type { SourceText } from './source';

/** A file format that has its own purpose, and contains digests among other data. */
export interface EmbeddedFormat {
  /** The format's name, as shown in reports. */
  readonly name: string;
  matchesName(fileName: string, folderName: string): boolean;
  /** Matches the start of a file of this format, whatever the file's name. */
  readonly head?: RegExp;
  /** Set if files of this format exist to hold hashes. That is not true of a web page or a generic JSON file. */
  readonly isChecksumFile?: true;
  /** A quick test of the text, for automatic checks. If it does not match, no parser is loaded. */
  readonly quickTest?: RegExp;
  /** The size limit for automatic checks, in bytes. A larger file is read only on request. */
  readonly maxAutoSize: number;
  /** Returns the label of the encoding that a non-Unicode file declares. */
  charsetOf?(source: SourceText): Promise<string | undefined>;
  /**
   * The code page for a file that declares no encoding. If this is not set, it is guessed from the names of the files
   * on disk.
   */
  readonly defaultCodePage?: string;
  /** Reads the file. Returns `undefined` if it turns out not to be of this format. */
  read(source: SourceText, context: EmbeddedContext): Promise<EmbeddedContent | undefined>;
}

export interface EmbeddedContext extends ListLocation, ReadOptions {
  readonly disk: Disk;
  /** False for UTF-8 without a byte order mark, which a browser reads as UTF-8 only if the encoding is declared. */
  readonly isEncodingCertain: boolean;
  /** Whether the file begins with a UTF-8 byte order mark. */
  readonly hasBom: boolean;
  /** Reads a plain checksum file that belongs to this file. */
  readonly loadList: (path: string) => Promise<{ list: ChecksumList; pieces: readonly Uint8Array[] }>;
  /** Called before any other file or folder is read, to get its state. */
  readonly observe?: ((path: string) => Promise<FileState>) | undefined;
}

export interface EmbeddedContent {
  readonly entries: readonly Entry[];
  readonly problems: readonly Problem[];
  readonly notes?: readonly string[];
  readonly isDocument?: boolean;
  readonly embedding: Embedding;
}
