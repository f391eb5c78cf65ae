// Builds table rows from failures, problems, audits and comparisons.
import { t } from '@vscode/l10n';
import { spansFiles, type Embedding, type Problem } from '../../checksums/reading/list';
import { relativeName, type PathRules } from '../../engine/disk/disk';
import { describeError, type FailedFile } from '../../engine/results';
import { nameOf, type ComparisonPair } from '../../folders/comparison';
import type { Audit } from '../../verify';
import { attachFileState } from './table-rows';
import type { PanelRow } from './view';

export function failureRow(
  rules: PathRules,
  folder: string,
  { path, error }: FailedFile,
  status: 'skipped' | 'unreadable' = 'skipped',
): PanelRow {
  return { status, name: relativeName(rules, folder, path) || path, note: describeError(error) };
}

export function problemRow(
  listPath: string,
  listName: string,
  { line, message, isWellFormed }: Problem,
  embedding?: Embedding,
): PanelRow {
  // The row gets no location, because a bag's problems do not belong to a line of `bagit.txt`.
  if (spansFiles(embedding)) return { status: 'problem', name: message };
  return {
    status: embedding || isWellFormed ? 'problem' : 'badLine',
    name: line === undefined ? listName : `${listName}:${line + 1}`,
    note: message,
    path: listPath,
    line,
  };
}

export function auditRows(rules: PathRules, folder: string, { moves, unlisted, skipped }: Audit): PanelRow[] {
  return [
    ...moves.map(({ rows, to }): PanelRow => {
      const row: PanelRow = {
        status: 'moved',
        name: rows[0]?.name ?? '',
        note: t('Now at {0}', to.name),
        path: to.path,
      };
      return attachFileState(row, to.result?.error ? undefined : to.result?.state);
    }),
    ...unlisted.map(({ name, path }): PanelRow => ({ status: 'unlisted', name, path })),
    ...skipped.map((failure) => failureRow(rules, folder, failure)),
  ];
}

export function comparedRow(pair: ComparisonPair): PanelRow {
  const { relation, left, right } = pair;
  const shown = relation === 'moved' ? right : (left ?? right);
  const other = relation === 'different' ? right : undefined;
  const note = relation === 'moved' ? t('Now at {0}', right?.name ?? '') : pair.note;
  if (shown?.kind ?? other?.kind) return { status: relation, name: nameOf(pair), note };
  return {
    status: relation,
    name: nameOf(pair),
    size: shown?.size,
    otherSize: other?.size,
    note,
    path: shown?.path,
    otherPath: other?.path,
  };
}
