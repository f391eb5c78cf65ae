// Verdicts as they stand now. They are derived from results and the states that those rest on, and never kept.
import { basisOf, type ChecksumList } from '../checksums/reading/list';
import type { DownloadVerdict } from '../checksums/verifying/download';
import { reportOn, worstOf, type Report, type Row } from '../checksums/verifying/report';
import { verifyChecksums, type VerifyOptions } from '../checksums/verifying/verify';
import { groupBy } from '../common/collections';
import type { Backend } from '../engine/engine';
import type { FileState } from '../engine/results';
import { allowsPass } from '../signatures/signature';
import { compareAll, type Ledger } from './ledger';

/** `source` is the state of the checksum file that the rows are from. */
export function rowsAsTheyStand(rows: readonly Row[], list: ChecksumList, source: FileState | undefined): Row[] {
  const hasListChanged = hasChanged(list, source);
  return rows.map((row) => (isWithdrawn(row, hasListChanged) ? { ...row, status: 'changed', note: undefined } : row));
}

function hasChanged({ embedding }: ChecksumList, source: FileState | undefined): boolean {
  return source?.isCurrent === false || embedding?.basis?.some(({ isCurrent }) => !isCurrent) === true;
}

function isWithdrawn({ file }: Row, hasListChanged: boolean): boolean {
  return file !== undefined && (hasListChanged || file.state?.isCurrent === false);
}

/** The same object for as long as nothing in it has been withdrawn. */
export function reportAsItStands(report: Report, source: FileState | undefined): Report {
  const hasListChanged = hasChanged(report.list, source);
  if (!report.rows.some((row) => isWithdrawn(row, hasListChanged))) return report;
  const rows = rowsAsTheyStand(report.rows, report.list, source);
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
  const sources = [source, ...basisOf(list)];
  const passed = allowsPass(list.signature) || undefined;
  const onFile = (rows: readonly Row[]): void => {
    const { file, status } = worstOf(rows) ?? {};
    if (file?.state)
      ledger.mark(file.state, status === 'ok' ? passed : status === 'mismatch' ? false : undefined, sources, options);
    // Too large to be read again unasked, but what became of its last verdict is known.
    for (const row of rows) if (row.status === 'held' && ledger.markOf(row.path) === 'changed') row.status = 'changed';
    options.onFile?.(rows);
  };
  const report = await verifyChecksums(backend, list, { ...options, onFile });
  await compareAll(statesOf(report, sources), options.signal);
  return report;
}

function* statesOf({ rows }: Report, sources: FileState[]): Generator<FileState | undefined> {
  yield* sources;
  for (const { file } of rows) yield file?.state;
}

export function markDownload(ledger: Ledger, outcome: DownloadVerdict, path: string): void {
  const { verdict, row, basis } = outcome;
  const own = row?.file?.state ?? basis.find((state) => state.path === path);
  const sources = basis.filter((state) => state.path !== own?.path);
  // A list with a bad signature says nothing of the file, either way.
  const isDecided = verdict === 'ok' || (verdict === 'failed' && row?.status !== 'ok');
  if (own) ledger.mark(own, isDecided ? verdict === 'ok' : undefined, sources, outcome);
}
