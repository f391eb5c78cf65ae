// What an engine offers for compressed files and archives.
import type { CancelOptions, HashOptions } from './options';
import type * as wire from './wire';

export type { ArchiveMember, MemberRange, ScannedArchive } from './wire';

export interface ContentOptions extends Pick<HashOptions, 'signal' | 'onProgress'> {
  /** These bytes are hashed before and after each file's content, as some signatures need. */
  readonly before?: Uint8Array | undefined;
  readonly after?: Uint8Array | undefined;
  /** The most bytes to unpack, for all the files together. A file that would exceed it fails as `overBudget`. */
  readonly budget?: number | undefined;
}

export interface ScanOptions extends CancelOptions {
  readonly parameters?: wire.Parameters | undefined;
  readonly onProgress?: ((fraction: number) => void) | undefined;
}

export interface MemberChunk {
  /** The member's index in the archive. */
  readonly index: number;
  readonly bytes: Uint8Array;
}

/**
 * Reads archives. Both methods reject with a `DiskError` if the file is not an archive, is damaged, or is of an
 * unsupported kind.
 */
export interface ArchiveEngine {
  /** Lists the members. With any algorithms, it also unpacks, checks and hashes all of them. */
  scan(path: string, algorithms: readonly string[], options?: ScanOptions): Promise<wire.ScannedArchive>;
  /** Yields the ranges in the archive's order, in one pass. Give at most one range for each member. */
  read(path: string, ranges: readonly wire.MemberRange[], options?: CancelOptions): AsyncIterable<MemberChunk>;
}
