// Verdicts as they stand now. They are derived from results and the states that those rest on, and never kept.
import type { ChecksumList } from '../checksums/reading/list';
import type { DownloadVerdict } from '../checksums/verifying/download';
import { reportOn, worstOf, type Report, type Row } from '../checksums/verifying/report';
import { verifyChecksums, type VerifyOptions } from '../checksums/verifying/verify';
import { groupBy } from '../common/collections';
import type { Backend, FileState } from '../engine/engine';
import { compareAll, type Ledger } from './ledger';

/** `source` is the state of the checksum file that the row is from. */
export function rowAsItStands(row: Row, source: FileState | undefined): Row {
  const isWithdrawn = row.file !== undefined && (row.file.state?.isCurrent === false || source?.isCurrent === false);
  return isWithdrawn ? { ...row, status: 'changed', note: undefined } : row;
}

/** The same object for as long as nothing in it has been withdrawn. */
export function reportAsItStands(report: Report, source: FileState | undefined): Report {
  if (report.rows.every((row) => rowAsItStands(row, source) === row)) return report;
  const rows = report.rows.map((row) => rowAsItStands(row, source));
  const { list, base, otherBase, notes } = report;
  return reportOn(list, rows, groupBy(rows, ({ entry }) => entry.name).values(), { base, otherBase, notes });
}

/** Verifies on a `recorded` backend, marks each file in the ledger, and at the end looks again at all that it read. */
export async function verifyOnRecord(
  backend: Backend,
  ledger: Ledger,
  list: ChecksumList,
  source: FileState,
  options: VerifyOptions,
): Promise<Report> {
  const onFile = (rows: readonly Row[]): void => {
    const { file, status } = worstOf(rows) ?? {};
    if (file?.state)
      ledger.mark(file.state, status === 'ok' || (status === 'mismatch' ? false : undefined), [source], options);
    // Too large to be read again unasked, but what became of its last verdict is known.
    for (const row of rows) if (row.status === 'held' && ledger.markOf(row.path) === 'changed') row.status = 'changed';
    options.onFile?.(rows);
  };
  const report = await verifyChecksums(backend, list, { ...options, onFile });
  await compareAll([source, ...report.rows.map(({ file }) => file?.state)]);
  return report;
}

export function markDownload(ledger: Ledger, outcome: DownloadVerdict): void {
  const { verdict, row, basis } = outcome;
  const lists = basis.filter(({ path }) => path !== row?.path);
  if (row?.file?.state)
    ledger.mark(row.file.state, verdict === 'incomplete' ? undefined : verdict === 'ok', lists, outcome);
}
