// Work on very many files, in columns: a file that is as expected costs no object on either side.
import type { Cancellable, HashOptions, ListOptions } from './options';
import type { FileResult } from './results';
import type { BatchProgress, WalkPart } from './wire';

export type { BatchProgress };

/** As `slice` takes it. */
export type Slice = readonly [number, number | undefined];

/** Lines that each hold a name and its digest, in hex. What stands around the name is ASCII, and the same length in all. */
export interface Table {
  readonly text: string;
  readonly count: number;
  readonly digest: Slice;
  readonly name: Slice;
}

export interface CheckOptions extends Cancellable {
  readonly onProgress?: ((progress: BatchProgress) => void) | undefined;
}

export interface Checked {
  /** A character for each line. One that is neither `MATCHES` nor `ABSENT` has its result among the `others`. */
  readonly marks: string;
  readonly others: ReadonlyMap<number, FileResult>;
}

export const [MATCHES, ABSENT] = ['=', '?'];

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

export interface BatchEngine {
  check(folder: string, tables: readonly Table[], algorithm: string, options?: CheckOptions): Promise<Checked>;
  /** Hashes these files, and those under these folders in the order of `listFiles`, no faster than `take` goes. */
  hashAll(
    paths: readonly string[],
    algorithms: readonly string[],
    take: (part: HashedPart) => Promise<void>,
    options?: WalkOptions,
  ): Promise<void>;
}

/** While one batch ends in a large file and another's answer is read, a third keeps the cores busy. */
export const BATCHES_AHEAD = 3;

/** The first are small, so that work starts at once. */
export function batchSize(number: number): number {
  return Math.min(128 * 4 ** number, 2048);
}
