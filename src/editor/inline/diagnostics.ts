import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { formatCount, joinNotes, escapeControls } from '../../common/text';
import { formatLikeEntry } from '../../present/summary';
import { invalidatesMatches } from '../../signatures/signature';
import { headlineOfSignature } from '../../signatures/describe';
import { actualDigestOf, type Row, type Source } from '../../verify';
import { lineRange, rangeIn } from './ranges';

/** The most diagnostics to report. The editor drops any beyond about a thousand. */
const MAX_DIAGNOSTICS = 900;
const { Error: ERROR, Warning: WARNING, Information: INFORMATION } = vscode.DiagnosticSeverity;

/**
 * Builds a document's diagnostics. Missing files are reported only if the format needs all its files, because a release
 * lists many files and the user often has only one.
 */
export function diagnosticsFor(document: vscode.TextDocument, { rows, list, signature }: Source): vscode.Diagnostic[] {
  const make = (range: vscode.Range, message: string, severity: vscode.DiagnosticSeverity): vscode.Diagnostic =>
    Object.assign(new vscode.Diagnostic(range, escapeControls(message), severity), { source: 'Hashwright' });
  const mismatches = [...rows.indexesWith('mismatch')];
  const unread = [
    ...rows.indexesWith('unreadable', 'refused', ...(list.embedding?.requiresAllFiles ? (['missing'] as const) : [])),
  ];
  const firstRows = (indexes: number[]): Row[] =>
    indexes.slice(0, MAX_DIAGNOSTICS).flatMap((index) => rows.rowAt(index) ?? []);
  const problems = list.problems.filter(({ isOfSyntax }) => !isOfSyntax);
  const isDiscredited = invalidatesMatches(signature);
  const all = [
    ...(isDiscredited ? [make(lineRange(document, 0), `${headlineOfSignature(signature)}.`, ERROR)] : []),
    ...firstRows(mismatches).map((row) =>
      make(rangeIn(document, list, row.entry.digestSpan), describeMismatch(row), ERROR),
    ),
    ...problems
      .slice(0, MAX_DIAGNOSTICS)
      .map(({ line = 0, span, message }) =>
        make(span ? rangeIn(document, list, span) : lineRange(document, line), message, WARNING),
      ),
    ...firstRows(unread).map(({ entry, name, note, status }) =>
      make(
        rangeIn(document, list, entry.nameSpan ?? entry.digestSpan),
        `${name}: ${joinNotes(status === 'missing' ? t('No such file.') : undefined, note) ?? ''}`,
        WARNING,
      ),
    ),
  ].slice(0, MAX_DIAGNOSTICS);
  const left = Number(isDiscredited) + mismatches.length + problems.length + unread.length - all.length;
  if (left > 0)
    all.push(
      make(
        lineRange(document, 0),
        t('{0} more problems are not shown here. Run Verify Checksum File to see them all.', formatCount(left)),
        INFORMATION,
      ),
    );
  return all;
}

function describeMismatch(row: Row): string {
  const { text, origin } = row.entry.extras?.pin ?? {};
  if (text !== undefined) return `${row.name}: ${row.note ?? ''}`;
  const actual = actualDigestOf(row);
  const sentence = t(
    '{0} does not match. Its {1} hash is {2}.',
    row.name,
    row.algorithm.label,
    actual === undefined ? '-' : formatLikeEntry(row, actual),
  );
  return joinNotes(origin && `${origin.name}:${origin.line + 1}:`, sentence, row.note) ?? '';
}
