import { t } from '@vscode/l10n';
import { spansFiles, type Embedding, type Problem } from '../../checksums/reading/list';
import { joinNotes } from '../../common/text';
import { relativeName, type PathRules } from '../../engine/disk/disk';
import { describeError, type FailedFile } from '../../engine/results';
import { actualOf, type Audit, type Row as Checked, type Status } from '../../verify';
import type { Row, RowStatus } from '../../webview/messages';

const STATUS_OF: Record<Status, RowStatus> = {
  ok: 'ok',
  mismatch: 'mismatch',
  missing: 'missing',
  ignored: 'missing',
  unreadable: 'unreadable',
  refused: 'unchecked',
  skipped: 'unchecked',
  held: 'unchecked',
  changed: 'changed',
};

export function failureRow(
  rules: PathRules,
  folder: string,
  { path, error }: FailedFile,
  status: 'skipped' | 'unreadable',
): Row {
  return { order: 0, status, name: relativeName(rules, folder, path) || path, note: describeError(error) };
}

export function checkedRow(row: Checked, extraNote?: string): Row {
  const actual = actualOf(row);
  return {
    order: row.entry.digestSpan.line,
    status: STATUS_OF[row.status],
    name: row.name,
    size: row.file?.size,
    digests: actual === undefined ? undefined : { [row.algorithm.id]: actual },
    expected: row.status === 'ok' ? undefined : row.expected,
    note: extraNote === undefined ? row.note : joinNotes(row.note, extraNote),
    path: row.file && row.path,
  };
}

export function problemRow(listPath: string, listName: string, { line, message }: Problem, embedding?: Embedding): Row {
  // A bag's problems are in no line of bagit.txt.
  if (spansFiles(embedding)) return { order: 0, status: 'problem', name: message };
  return {
    order: line ?? 0,
    status: embedding ? 'problem' : 'badLine',
    name: line === undefined ? listName : `${listName}:${line + 1}`,
    note: message,
    path: listPath,
    line,
  };
}

export function auditRows(rules: PathRules, folder: string, { moves, unlisted, skipped }: Audit): Row[] {
  return [
    ...moves.map(({ rows, to }, order): Row => ({
      order,
      status: 'moved',
      name: rows[0]?.name ?? '',
      note: t('Now at {0}', to.name),
      path: to.path,
    })),
    ...unlisted.map(({ name, path }, order): Row => ({ order, status: 'unlisted', name, path })),
    ...skipped.map((failure) => failureRow(rules, folder, failure, 'skipped')),
  ];
}
