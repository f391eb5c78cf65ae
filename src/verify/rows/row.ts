// The result for one entry of a checksum file.
import type { Entry } from '../../checksums/reading/entry';
import { groupBy } from '../../common/collections';
import type { Algorithm } from '../../digests/catalogue';
import type { HashedFile } from '../../engine/results';

/**
 * - `refused` cannot be checked, and `skipped` leads to no file through no fault of the checksum file.
 * - `held` has not been read: automatic work leaves it for the user to ask for.
 * - `ignored` is absent, and the policy allows that.
 * - `changed` takes the place of a result that is out of date.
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
export type Counts = Readonly<Record<Status, number>>;

const NO_FILES = Object.fromEntries(WORST_FIRST.map((status) => [status, 0])) as Counts;

export interface Row {
  readonly entry: Entry;
  /** The entry's name, without any stray characters that were not part of the file's name. */
  name: string;
  /** Where the file is, or was first looked for. */
  path: string;
  status: Status;
  /** What matched or, failing that, what the digest most likely is. */
  algorithm: Algorithm;
  expected: string;
  file: HashedFile | undefined;
  note: string | undefined;
  /** Set if the file would match with these line endings. */
  lineEndings?: 'LF' | 'CRLF' | undefined;
  /** The note says why it differs, so corruption is not the cause. */
  isExplained?: boolean;
  /** The file was found under a browser's name for it. Its hash must never replace the entry's. */
  isRenamed?: boolean;
  /** The file at `path` is compressed, and its content was compared. The hashes in `file` are those of the content. */
  isUnpacked?: boolean;
  /** Every compressed form of the file that is here, if it is absent itself. The entry covers them all. */
  compressedForms?: readonly string[];
  /** The file was not read, but another file showed that `algorithm` is the right one. */
  isProbed?: boolean;
  /** It is missing, but a file that is here may be the one that is meant. */
  isDoubtful?: boolean;
}

/** The rows of one name. */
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

/** `others` counts the files that have no rows. */
export function countFiles(files: Iterable<readonly Row[]>, others: Partial<Counts> = {}): Counts {
  const counts = { ...NO_FILES, ...others };
  for (const file of files) counts[worstOf(file)?.status ?? 'held']++;
  return counts;
}

/** Whether another file was checked in place of the listed one. That holds only while no file has the listed name. */
export function isStandIn({ isRenamed, isUnpacked }: Row): boolean {
  return isRenamed === true || isUnpacked === true;
}

export function isAbsent(status: Status | undefined): boolean {
  return status === 'missing' || status === 'ignored';
}

export function actualOf(row: Row): string | undefined {
  return row.file?.digests[row.algorithm.id];
}

/** A file with several digests in one line is represented by its worst result or, among equals, by its longest digest. */
export function* byLine(rows: Iterable<Row>): Generator<{ row: Row; others: Row[] }> {
  let last: { row: Row; others: Row[] } | undefined;
  for (const row of rows) {
    if (!last || !isOfOneLine(last.row, row)) {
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

export function isOfOneLine({ entry: first }: Row, { entry: second }: Row): boolean {
  return first.digestSpan.line === second.digestSpan.line && first.name === second.name;
}
