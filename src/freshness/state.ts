// The types and constants that the ledger and the runs share.
import type { PathRules } from '../engine/disk/disk';
import type { Hashed } from '../engine/engine';
import type { FileState } from '../engine/results';

/** The stamp of a file that does not exist. */
export const ABSENT_STAMP = 'absent';
/** How long to wait after a file event. Events come in bursts, and one check after a burst is enough. */
export const DEBOUNCE_MS = 20;
/** If an event arrives while a file's stamp is being read, the stamp is read again. This limits the number of attempts. */
export const MAX_STAMP_ATTEMPTS = 3;
export const STATS_AT_ONCE = 64;
/** How many stamps are requested from the engine at once. */
export const STAMPS_AT_ONCE = 2048;

/** What has just been observed about a file. Every state of that file that contradicts this observation ends. */
export interface FileObservation {
  readonly path: string;
  readonly stamp: string;
  readonly digests?: Hashed['digests'] | undefined;
  /**
   * True if a verification read the file. This replaces all cached hashes, because a file can be corrupted without a
   * change to its stamp.
   */
  readonly isFresh?: boolean | undefined;
  /** True if a run stores this result, so that earlier runs need not keep theirs. */
  readonly isOfRun?: boolean | undefined;
}

/** The result of a verification for one file. */
export interface MarkRecord {
  /** Whether the file passed. It is `undefined` if the verification could not tell, which hides any earlier mark. */
  readonly passed: boolean | undefined;
  readonly state: FileState;
  /** The states of the checksum files and signatures that were used. */
  readonly sources: readonly FileState[];
  readonly run: object;
  /** A sequence number. A later mark has a higher number. */
  readonly number: number;
}

/** Checks whether this path, or a folder above it, has had a file event. All paths are given as their `foldedPathKey`. */
export function isTouched(rules: PathRules, touched: ReadonlySet<string>, key: string): boolean {
  if (touched.size === 0) return false;
  for (let path = key; !touched.has(path); path = rules.dirname(path)) if (rules.dirname(path) === path) return false;
  return true;
}

/**
 * Checks whether to get the stamps from the engine. A few stamps are not worth starting the sidecar for, and on Windows
 * the engine's stamps lack the files' identity.
 */
export function isWorthAskingEngine(rules: PathRules, files: number): boolean {
  return files > STATS_AT_ONCE && rules.sep === '/';
}
