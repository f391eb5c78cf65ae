// What the ledger and the runs have in common.
import type { PathRules } from '../engine/disk/disk';
import type { Hashed } from '../engine/engine';
import type { FileState } from '../engine/results';

/** The stamp of a file that does not exist. */
export const ABSENT_STAMP = 'absent';
/** Events come in bursts, and one look after a burst will do. */
export const BURST_MS = 20;
/** If an event arrives while a file's stamp is being read, the stamp is read again. This limits the number of attempts. */
export const MOST_LOOKS = 3;
export const STATS_AT_ONCE = 64;
/** How many files the engine is asked to look at in one request. */
export const STAMPS_AT_ONCE = 2048;

/** What some work has just seen of a file. Every state of that file which contradicts it ends. */
export interface Sighting {
  readonly path: string;
  readonly stamp: string;
  readonly digests?: Hashed['digests'] | undefined;
  /** A verification read it. A file can be corrupted under the same stamp, so this replaces all digests that were known. */
  readonly isFresh?: boolean | undefined;
  /** A run keeps it, so an earlier run need not. */
  readonly isOfRun?: boolean | undefined;
}

/** What a verification said of a file. */
export interface MarkRecord {
  /** It is `undefined` if the verification could not tell, which hides any earlier mark. */
  readonly passed: boolean | undefined;
  readonly state: FileState;
  /** The checksum files and signatures. */
  readonly sources: readonly FileState[];
  readonly run: object;
  /** A later mark has a higher one. */
  readonly number: number;
}

/** Whether an event has named this path or a folder above it. All are given by their `likeness`. */
export function isTouched(rules: PathRules, touched: ReadonlySet<string>, key: string): boolean {
  if (touched.size === 0) return false;
  for (let path = key; !touched.has(path); path = rules.dirname(path)) if (rules.dirname(path) === path) return false;
  return true;
}

/** Whether the engine should take the stamps. A few are not worth starting the sidecar for, and on Windows they lack the files' identity. */
export function isWorthAskingEngine(rules: PathRules, files: number): boolean {
  return files > STATS_AT_ONCE && rules.sep === '/';
}
