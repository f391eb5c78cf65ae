// An outcome goes out of date when a file that it depends on changes. It is then decided again.
import type { ChecksumList } from '../checksums/reading/list';
import type { FileState } from '../engine/results';
import { decide, type Outcome } from './decide';
import { notDoneOf, type Evidence } from './evidence';
import { rowWithStaleness } from './rows/result-table';
import type { Row } from './rows/row';
import { sourcesOf } from './sources';

/**
 * Returns the outcome, decided again if a file has changed. While nothing has changed, it returns the same object.
 * `listState` is the state of the checksum file that was verified.
 */
export function outcomeWithStaleness<Found extends Evidence>(
  outcome: Outcome<Found>,
  listState?: FileState,
): Outcome<Found> {
  const evidence: Evidence = outcome.evidence;
  const isOutOfDate =
    [listState, ...evidence.dependencies].some((state) => state?.isCurrent === false) ||
    (evidence.kind === 'folder' && evidence.files.members.some(({ rows }) => rows.withStaleness(false) !== rows));
  if (evidence.kind === 'checksumFile' && notDoneOf(evidence.sources).length === 0) {
    const rows = evidence.report.rows.withStaleness(hasChanged(evidence.report.list, listState));
    if (rows !== evidence.report.rows) {
      const report = { ...evidence.report, rows, counts: rows.counts() };
      return decide({ ...outcome.evidence, report, sources: sourcesOf(report), isOutOfDate }, outcome.policy);
    }
  }
  return isOutOfDate === evidence.isOutOfDate ? outcome : decide({ ...outcome.evidence, isOutOfDate }, outcome.policy);
}

export function rowsWithStaleness(rows: readonly Row[], list: ChecksumList, listState: FileState | undefined): Row[] {
  const hasListChanged = hasChanged(list, listState);
  return rows.map((row) => rowWithStaleness(row, hasListChanged));
}

function hasChanged({ embedding }: ChecksumList, state: FileState | undefined): boolean {
  return state?.isCurrent === false || embedding?.dependencies?.some(({ isCurrent }) => !isCurrent) === true;
}
