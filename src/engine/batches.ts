// Work on very many files, in columns: a file that is as expected costs no object on either side.
import type { Cancellable, HashOptions, ListOptions } from './options';
import type { FileResult } from './results';
import type { WalkPart } from './wire';

/** As `slice` takes it. */
export type Slice = readonly [number, number | undefined];

/** Lines that each hold a name and its digest, in hex. What stands around the name is ASCII, and the same length in all. */
export interface Table {
  readonly text: string;
  readonly count: number;
  readonly digest: Slice;
  readonly name: Slice;
}

export interface CheckRequest {
  /** What the names are relative to. */
  readonly folder: string;
  readonly tables: readonly Table[];
  readonly algorithm: string;
  /** Where a name leads, for an engine that works with paths. */
  readonly pathOf: (name: string) => string;
}

export interface CheckOptions extends Cancellable {
  readonly withStamps?: boolean | undefined;
  /** With the number of files that are done. A large file counts by the share of it that has been read. */
  readonly onProgress?: ((files: number) => void) | undefined;
  /** With `withStamps`, for some files of a request that is slow to end. The answer has them again. */
  readonly onEarly?: ((index: number, file: FileResult) => void) | undefined;
}

export interface Checked {
  /** A character for each line. One that is neither `MATCHES` nor `ABSENT` has its result among the `others`. */
  readonly marks: string;
  readonly others: ReadonlyMap<number, FileResult>;
  /** Of each file that matches, in order. */
  readonly sizes: readonly number[];
  /** Likewise, if `withStamps` asked for them. */
  readonly stamps: readonly string[];
}

export const MATCHES = '=';
export const ABSENT = '?';
export const OTHER = '!';

export interface WalkOptions
  extends Pick<HashOptions, 'parameters' | 'range' | 'signal' | 'withStamps'>, Pick<ListOptions, 'filter' | 'skipGit'> {
  /** With `withStamps`: the files that are done in a part that is slow to end. The part has them again. */
  readonly onEarly?: ((files: readonly FileResult[]) => void) | undefined;
  /** With the bytes and files of the whole walk so far. */
  readonly onProgress?: ((bytesDone: number, filesDone: number) => void) | undefined;
}

export interface HashedPart extends Pick<WalkPart, 'roots' | 'names' | 'sizes' | 'digests' | 'stamps' | 'leftOut'> {
  /** The files that lack a digest, by their places in the columns. */
  readonly others: ReadonlyMap<number, FileResult>;
}

/** Hashes these files, and those under these folders in the order of `listFiles`, no faster than `take` goes. */
export type HashAll = (
  paths: readonly string[],
  algorithms: readonly string[],
  take: (part: HashedPart) => Promise<void>,
  options?: WalkOptions,
) => Promise<void>;

/** While one batch ends in a large file and another's answer is read, a third keeps the cores busy. */
export const BATCHES_AHEAD = 3;

export const LARGEST_BATCH = 2048;

/** The first are small, so that work starts at once. */
export function batchSize(number: number): number {
  return Math.min(128 * 4 ** number, LARGEST_BATCH);
}
