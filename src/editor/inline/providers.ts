import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { removeEntries, updateDigests, whyNotEditable, type Edit } from '../../checksums/writing/edit';
import { actualOf, statusWords, type Row } from '../../checksums/verifying/report';
import { escapeMarkdown } from '../../common/text';
import { unsavedNote } from '../documents';
import type { DocumentCheck } from './document-check';
import { isInEncodingOf, toWorkspaceEdit } from './edits';
import { showsLine, toRange } from './ranges';

const MOST_LINKS = 4000;

export function hoverAt(check: DocumentCheck, { line }: vscode.Position): vscode.Hover | undefined {
  const rows = rowsAround(check, line);
  const describe = (row: Row): vscode.MarkdownString => {
    const uri = check.place.uriOf(row.path);
    const name = row.file ? `[${escapeMarkdown(row.name)}](${uri.toString()})` : escapeMarkdown(row.name);
    const digests = [
      [t('Expected'), row.expected],
      [t('Actual'), row.status === 'changed' ? undefined : actualOf(row)],
    ].filter(([, digest]) => digest !== undefined);
    const notes = [row.note, row.file && unsavedNote(uri)].flatMap((note) => (note ? escapeMarkdown(note) : []));
    const table = [
      '| | |',
      '|:-|:-|',
      ...digests.map(([label = '', digest = '']) => `| ${label} | \`${digest}\` |`),
    ].join('\n');
    return new vscode.MarkdownString(
      [
        `${name}: **${row.status === 'changed' ? t('changed since it was checked') : statusWords(row.status)}** (${row.algorithm.label})`,
        table,
        ...notes,
      ].join('\n\n'),
    );
  };
  return rows.length > 0 ? new vscode.Hover(rows.map(describe)) : undefined;
}

/** Only to files that were read, and in a long list only around the lines in view; the hover links any other. */
export async function linksIn(check: DocumentCheck): Promise<vscode.DocumentLink[]> {
  const { document, place } = check;
  const report = (await check.settled())?.report;
  if (!report) return [];
  const inView =
    vscode.window.visibleTextEditors.find((editor) => editor.document === document)?.visibleRanges[0]?.start.line ?? 0;
  const first = Math.max(
    0,
    report.rows.findIndex(({ entry }) => entry.lastLine >= inView - MOST_LINKS / 2),
  );
  const links = new Map<number, vscode.DocumentLink>();
  for (const {
    entry: { nameSpan },
    file,
    path,
  } of report.rows.slice(first, first + MOST_LINKS)) {
    if (file && nameSpan && showsLine(document, report.list, nameSpan.line))
      links.set(nameSpan.line, new vscode.DocumentLink(toRange(nameSpan), place.uriOf(path)));
  }
  return [...links.values()];
}

export async function quickFixesAt(check: DocumentCheck, { start }: vscode.Range): Promise<vscode.CodeAction[]> {
  const { document } = check;
  const report = (check.current?.report ? check.current : await check.settled())?.report;
  const rows = rowsAround(check, start.line);
  const [first] = rows;
  if (!report || !first || whyNotEditable(report.list)) return [];
  const isAsRead = isInEncodingOf(report.list, document);
  if (isAsRead && !showsLine(document, report.list, start.line)) return [];
  if (rows.every(({ status }) => status === 'ok' || status === 'held' || status === 'changed')) return [];

  const fix = (title: string, parts: Partial<vscode.CodeAction>): vscode.CodeAction =>
    Object.assign(new vscode.CodeAction(title, vscode.CodeActionKind.QuickFix), parts);
  const command = (title: string, command: string, ...args: unknown[]): vscode.CodeAction =>
    fix(title, { command: { title, command, arguments: [document.uri, ...args] } });
  // Saving text that was decoded wrongly would destroy its names, so the command opens the file anew first.
  const edit = (title: string, edits: readonly Edit[]): vscode.CodeAction =>
    isAsRead
      ? fix(title, { edit: toWorkspaceEdit(document, edits) })
      : command(title, 'hashwright.applyFix', report.list, edits);
  const updates = updateDigests(
    report,
    rows.filter(({ status }) => status === 'mismatch'),
  );
  const isOfRecord = ({ entry }: Row): boolean =>
    entry.name === first.entry.name &&
    (first.status === 'missing' ||
      entry.firstLine === first.entry.firstLine ||
      entry.nameSpan?.line === (first.entry.nameSpan?.line ?? -1));
  const removal = removeEntries(report.rows.filter(isOfRecord).map(({ entry }) => entry));
  return [
    ...(updates.length > 0 ? [edit(t('Update this digest'), updates)] : []),
    ...(first.status === 'missing'
      ? [command(t('Follow the renamed file'), 'hashwright.followRename', first.entry.name)]
      : []),
    ...(removal ? [edit(t('Remove this entry'), removal)] : []),
    command(t('Update the whole checksum file'), 'hashwright.updateChecksumFile'),
  ];
}

/** An entry can take several lines, and is filed under its digest's first. */
function rowsAround(check: DocumentCheck, line: number): Row[] {
  const nearby = Array.from({ length: check.current ? 17 : 0 }, (_, offset) => check.rowsAt(line - 8 + offset));
  return nearby.flat().filter(({ entry }) => entry.firstLine <= line && line <= entry.lastLine);
}
