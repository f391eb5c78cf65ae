// Types for work on very many files. The data is in columns, so a file with the expected result needs no object in
// either process.
import type { CancelOptions, HashOptions, ListOptions } from './options';
import type { HashResult } from './results';
import type { WalkPart } from './wire';

/** The arguments of `String.slice`. */
export type Slice = readonly [number, number | undefined];

/**
 * Lines that each hold a name and its hex digest. The text around the name is ASCII, and has the same length in every
 * line.
 */
export interface DigestTable {
  readonly text: string;
  readonly count: number;
  readonly digest: Slice;
  readonly name: Slice;
}

export interface CheckRequest {
  /** What the names are relative to. */
  readonly folder: string;
  readonly tables: readonly DigestTable[];
  readonly algorithm: string;
  /** Returns the path for a name. It is for engines that work with paths. */
  readonly pathOf: (name: string) => string;
}

export interface CheckOptions extends CancelOptions {
  readonly withStamps?: boolean | undefined;
  /** Called with the number of files that are done. A large file counts by the fraction that has been read. */
  readonly onProgress?: ((files: number) => void) | undefined;
  /** With `withStamps`, called early for some files of a slow request. The response includes those files again. */
  readonly onEarly?: ((index: number, file: HashResult) => void) | undefined;
}

export interface CheckedColumns {
  /** One character for each line. A line that is neither `MATCHES` nor `ABSENT` has its result in `others`. */
  readonly marks: string;
  readonly others: ReadonlyMap<number, HashResult>;
  /** The size of each file that matches, in order. */
  readonly sizes: readonly number[];
  /** The stamp of each file that matches, if `withStamps` was set. */
  readonly stamps: readonly string[];
}

export const MATCHES = '=';
export const ABSENT = '?';
export const OTHER = '!';

export interface WalkOptions
  extends Pick<HashOptions, 'parameters' | 'range' | 'signal' | 'withStamps'>, Pick<ListOptions, 'filter' | 'skipGit'> {
  /** With `withStamps`, called early with the finished files of a slow part. The part includes those files again. */
  readonly onEarly?: ((files: readonly HashResult[]) => void) | undefined;
  /** Called with the totals of the whole walk so far. */
  readonly onProgress?: ((bytesDone: number, filesDone: number) => void) | undefined;
}

export interface HashedPart extends Pick<WalkPart, 'roots' | 'names' | 'sizes' | 'digests' | 'stamps' | 'leftOut'> {
  /** The files that lack a digest, by their index in the columns. */
  readonly others: ReadonlyMap<number, HashResult>;
}

/**
 * Hashes the given files, and the files under the given folders in the order of `listFiles`. It waits for `take`, so
 * results do not pile up.
 */
export type HashAll = (
  paths: readonly string[],
  algorithms: readonly string[],
  take: (part: HashedPart) => Promise<void>,
  options?: WalkOptions,
) => Promise<void>;

/**
 * How many batches are sent at once. While one batch ends in a large file and another's response is being read, a third
 * keeps the cores busy.
 */
export const BATCHES_AHEAD = 3;

export const MAX_BATCH_SIZE = 2048;

/** Returns the size of the batch with this number. The first batches are small, so that work starts at once. */
export function batchSize(number: number): number {
  return Math.min(128 * 4 ** number, MAX_BATCH_SIZE);
}
