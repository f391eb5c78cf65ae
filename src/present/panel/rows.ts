// The rows that each kind of work gives a table.
import { t } from '@vscode/l10n';
import { spansFiles, type Embedding, type Problem } from '../../checksums/reading/list';
import { joinNotes } from '../../common/text';
import { relativeName, type PathRules } from '../../engine/disk/disk';
import { describeError, type FailedFile } from '../../engine/results';
import { nameOf, type Pair } from '../../folders/compare';
import { actualOf, isAbsent, type Audit, type Row as Checked, type Status } from '../../verify';
import { tieToFile } from './table-rows';
import type { Row, RowStatus } from './view';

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
  status: 'skipped' | 'unreadable' = 'skipped',
): Row {
  return { status, name: relativeName(rules, folder, path) || path, note: describeError(error) };
}

export function checkedRow(row: Checked, extraNote?: string): Row {
  const actual = actualOf(row);
  const shown: Row = {
    status: STATUS_OF[row.status],
    name: row.name,
    size: row.file?.size,
    digests: actual === undefined ? undefined : { [row.algorithm.id]: actual },
    expected: row.status === 'ok' ? undefined : row.expected,
    note: extraNote === undefined ? row.note : joinNotes(row.note, extraNote),
    path: row.file && row.path,
    line: isAbsent(row.status) && !row.entry.extras?.pin?.origin ? row.entry.digestSpan.line : undefined,
  };
  return tieToFile(shown, row.file?.state);
}

export function problemRow(listPath: string, listName: string, { line, message }: Problem, embedding?: Embedding): Row {
  // A bag's problems are in no line of bagit.txt.
  if (spansFiles(embedding)) return { status: 'problem', name: message };
  return {
    status: embedding ? 'problem' : 'badLine',
    name: line === undefined ? listName : `${listName}:${line + 1}`,
    note: message,
    path: listPath,
    line,
  };
}

export function auditRows(rules: PathRules, folder: string, { moves, unlisted, skipped }: Audit): Row[] {
  return [
    ...moves.map(({ rows, to }): Row => {
      const row: Row = { status: 'moved', name: rows[0]?.name ?? '', note: t('Now at {0}', to.name), path: to.path };
      return tieToFile(row, to.result?.error ? undefined : to.result?.state);
    }),
    ...unlisted.map(({ name, path }): Row => ({ status: 'unlisted', name, path })),
    ...skipped.map((failure) => failureRow(rules, folder, failure)),
  ];
}

export function comparedRow(pair: Pair): Row {
  const { relation, left, right } = pair;
  const shown = relation === 'moved' ? right : (left ?? right);
  const other = relation === 'different' ? right : undefined;
  return {
    status: relation,
    name: nameOf(pair),
    size: shown?.size,
    otherSize: other?.size,
    note: relation === 'moved' ? t('Now at {0}', right?.name ?? '') : undefined,
    path: shown?.path,
    otherPath: other?.path,
  };
}
