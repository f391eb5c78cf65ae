// The result for one entry of a checksum file.
import type { Entry } from '../../checksums/reading/entry';
import { groupBy } from '../../common/collections';
import type { Algorithm } from '../../digests/catalogue';
import type { HashedFile } from '../../engine/results';

/**
 * The statuses, worst first.
 *
 * - `changed` replaces a result that is out of date.
 * - `refused` means that the entry cannot be checked.
 * - `held` means that the file has not been read. Automatic work leaves it until the user asks.
 * - `skipped` means that the entry leads to no file, but the checksum file is not at fault.
 * - `ignored` means that the file is missing, and the policy allows that.
 */
const WORST_FIRST = [
  'mismatch',
  'changed',
  'unreadable',
  'refused',
  'held',
  'missing',
  'skipped',
  'ignored',
  'ok',
] as const;

export type Status = (typeof WORST_FIRST)[number];
export type StatusCounts = Readonly<Record<Status, number>>;

const NO_FILES = Object.fromEntries(WORST_FIRST.map((status) => [status, 0])) as StatusCounts;

export interface Row {
  readonly entry: Entry;
  /** The entry's name, without any stray characters that were not part of the file's name. */
  name: string;
  /** The path where the file is, or where it was first looked for. */
  path: string;
  status: Status;
  /** The algorithm that matched or, if none did, the most likely algorithm of the hash. */
  algorithm: Algorithm;
  expected: string;
  file: HashedFile | undefined;
  note: string | undefined;
  /** Set if the file would match with these line endings. */
  lineEndings?: 'LF' | 'CRLF' | undefined;
  /** True if the note explains the mismatch, so corruption is not the cause. */
  isExplained?: boolean;
  /**
   * True if the file was found under a name that a browser gave it, such as `a (1).zip`. Its hash must never replace
   * the entry's.
   */
  isRenamed?: boolean;
  /**
   * True if the file at `path` is compressed, and its uncompressed content was compared. `file` then has the hashes of
   * that content.
   */
  isUnpacked?: boolean;
  /** If the listed file itself is missing: the paths of all its compressed forms. The entry covers all of them. */
  compressedForms?: readonly string[];
  /** True if the file was not read, but another file showed that `algorithm` is the right one. */
  isProbed?: boolean;
  /** True if the file is missing, but the entry may mean another file that exists. */
  isDoubtful?: boolean;
}

/** The rows of all the entries that have the same name. */
export type FileRows = Row[];

export function filesOf(rows: Iterable<Row>): Iterable<FileRows> {
  return groupBy(rows, ({ entry }) => entry.name).values();
}

export function isWorse(status: Status, other: Status): boolean {
  return WORST_FIRST.indexOf(status) < WORST_FIRST.indexOf(other);
}

export function worstOf(rows: readonly Row[]): Row | undefined {
  if (rows.length === 1) return rows[0];
  const status = WORST_FIRST.find((status) => rows.some((row) => row.status === status));
  return rows.find((row) => row.status === status);
}

/** Counts the files by their worst status. `others` has the counts of the files that have no rows. */
export function countFiles(files: Iterable<readonly Row[]>, others: Partial<StatusCounts> = {}): StatusCounts {
  const counts = { ...NO_FILES, ...others };
  for (const file of files) counts[worstOf(file)?.status ?? 'held']++;
  return counts;
}

/**
 * Checks whether another file was checked in place of the listed one. That result is valid only while no file has the
 * listed name.
 */
export function isSubstitute({ isRenamed, isUnpacked }: Row): boolean {
  return isRenamed === true || isUnpacked === true;
}

export function isMissingStatus(status: Status | undefined): boolean {
  return status === 'missing' || status === 'ignored';
}

export function actualDigestOf(row: Row): string | undefined {
  return row.file?.digests[row.algorithm.id];
}

/**
 * Groups the rows of a file that has several hashes on one line. `row` is the worst result or, among equal results, the
 * one with the longest hash.
 */
export function* groupByLine(rows: Iterable<Row>): Generator<{ row: Row; others: Row[] }> {
  let last: { row: Row; others: Row[] } | undefined;
  for (const row of rows) {
    if (!last || !isSameLineAndName(last.row, row)) {
      if (last) yield last;
      last = { row, others: [] };
      continue;
    }
    const longerFirst = row.algorithm.length > last.row.algorithm.length ? [row, last.row] : [last.row, row];
    last.others.push(worstOf(longerFirst) === row ? last.row : row);
    last.row = worstOf(longerFirst) ?? row;
  }
  if (last) yield last;
}

export function isSameLineAndName({ entry: first }: Row, { entry: second }: Row): boolean {
  return first.digestSpan.line === second.digestSpan.line && first.name === second.name;
}
