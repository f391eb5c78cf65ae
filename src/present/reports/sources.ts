// Builds the rows and notes of a report, from an outcome or from a table in the panel.
import { t } from '@vscode/l10n';
import type { PathRules } from '../../engine/disk/disk';
import { invalidatesMatches, shouldReportSignature, type SignatureResult } from '../../signatures/signature';
import { headlineOfSignature } from '../../signatures/describe';
import type { ChecksumFileOutcome, FolderOutcome, VerdictWord } from '../../verify';
import { notesOnFolder } from '../folder';
import { CheckedRows } from '../panel/checked-rows';
import { outOfDateReason } from '../panel/common';
import { FolderRows, otherRowsOfFolder } from '../panel/folder-rows';
import type { Freshness, TableResult } from '../panel/result';
import { auditRows, problemRow } from '../panel/rows';
import { viewOfTable } from '../panel/table';
import { originalRows, type TableRows } from '../panel/table-rows';
import type { PanelRow } from '../panel/view';
import { withoutMoves } from '../summary';
import type { Report } from './report';

export type ReportPart = Pick<Report, 'rows' | 'notes'>;

export function partForFolder(rules: PathRules, outcome: FolderOutcome): ReportPart {
  const rows = [...originalRows(new FolderRows(rules, outcome.evidence.files), otherRowsOfFolder(rules, outcome))];
  return { rows, notes: [...notesOnFolder(rules, outcome), ...notesOnSignatures(outcome)] };
}

export function partForChecksumFile(rules: PathRules, name: string, { evidence }: ChecksumFileOutcome): ReportPart {
  const { list, audit, base, signature, notes, path = name } = evidence.report;
  const others = [
    ...list.problems.map((problem) => problemRow(path, name, problem, list.embedding)),
    ...(audit ? auditRows(rules, base.folder, audit) : []),
  ];
  const checked = new CheckedRows(withoutMoves(evidence.report).rows, () => undefined);
  const rows = Array.from(originalRows(checked, others), (row): PanelRow => {
    const status = row.status === 'ok' && invalidatesMatches(signature) ? 'untrusted' : row.status;
    return { ...row, status, listedIn: name };
  });
  return { rows, notes: [...notes, ...noteOnSignature(name, signature)] };
}

export function notesOnSignatures({ evidence }: FolderOutcome): string[] {
  return evidence.members.flatMap(({ name, evidence }) => noteOnSignature(name, evidence.report.signature));
}

/**
 * Builds a report from all of a table's rows, with their current status. A result that is out of date is never reported
 * as a pass.
 */
export function reportOfTable(
  table: TableResult,
  freshness: Freshness,
  rows: TableRows,
  subjects: readonly string[],
): Report {
  const isCurrent =
    table.phase === 'done' &&
    !freshness.isUnproven &&
    outOfDateReason(freshness) === undefined &&
    rows.count('changed') === 0;
  const byRows: VerdictWord = rows.count('mismatch', 'damaged') > 0 ? 'failed' : 'incomplete';
  const byTone = table.conclusion?.tone === 'bad' ? 'failed' : byRows;
  const headline = table.phase === 'done' ? viewOfTable(table, freshness, rows).banner?.text : undefined;
  return {
    subjects,
    time: table.time ?? Date.now(),
    verdict: isCurrent ? (table.verdict ?? byTone) : byRows,
    summary: headline ?? t('Incomplete: the run did not finish, so some files are not included.'),
    notes: [...table.notes, ...(table.signature ? noteOnSignature(table.title, table.signature) : [])],
    rows: rows.rowsAt(new Array(rows.length).keys()),
    ignoresMissing: false,
  };
}

function noteOnSignature(name: string, signature: SignatureResult): string[] {
  return shouldReportSignature(signature) ? [`${name}: ${headlineOfSignature(signature)}.`] : [];
}
