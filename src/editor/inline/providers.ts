import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { removeEntries, updateDigests, whyNotEditable, type Edit } from '../../checksums/writing/edit';
import { actualOf, describeFormat, statusWords, summarize, type Row } from '../../checksums/verifying/report';
import { escapeMarkdown, formatCount, joinNotes } from '../../common/text';
import { unsavedNote } from '../documents';
import { inertLabel } from '../messages';
import type { DocumentCheck } from './document-check';
import { isInEncodingOf, toWorkspaceEdit } from './edits';
import { showsLine, toRange } from './ranges';
import { offerOfBase } from './source';

const MOST_LINKS = 4000;
const ICONS = { ok: 'pass-filled', failed: 'error', incomplete: 'warning' };

export function summaryLens({ document, current, progress, failure }: DocumentCheck): vscode.CodeLens {
  const lens = (title: string, tooltip: string, command = 'hashwright.verifyInline'): vscode.CodeLens =>
    new vscode.CodeLens(new vscode.Range(0, 0, 0, 0), { title, tooltip, command, arguments: [document.uri] });
  const report = progress ? undefined : current?.report;
  const reads = t('Reads every listed file again, wherever it is and however large.');
  if (failure !== undefined) return lens(`$(warning)\u00a0${inertLabel(failure)} — ${t('Verify again')}`, reads);
  if (progress)
    return lens(
      `$(sync)\u00a0${t('Checking… {0}%', Math.floor(progress.fraction * 100))} — ${t('Cancel')}`,
      t('Cancel'),
      'hashwright.cancelInline',
    );
  if (!report) return lens(`$(circle-large-outline)\u00a0${t('Not checked yet')} — ${t('Verify')}`, reads);

  const { verdict, counts, list, notes } = report;
  const action =
    counts.held > 0 ? t('Verify all, including the {0} held back', formatCount(counts.held)) : t('Verify again');
  const isOnlyMissing = verdict === 'incomplete' && list.problems.length + counts.unreadable + counts.refused === 0;
  return lens(
    `$(${isOnlyMissing ? 'info' : ICONS[verdict]})\u00a0${inertLabel([summarize(report), ...notes].join(' · '))} — ${action}`,
    joinNotes(describeFormat(list), reads) ?? '',
  );
}

/** The offer of a folder that holds the missing files, or of the way back from one. */
export function baseLenses({ document, place, current, progress }: DocumentCheck): vscode.CodeLens[] {
  const offer = current?.report && !progress && offerOfBase(place, document.uri, current.report);
  if (!offer) return [];
  const command = {
    title: inertLabel(offer.title),
    command: 'hashwright.useBase',
    arguments: [document.uri, offer.folder],
  };
  return [new vscode.CodeLens(new vscode.Range(0, 0, 0, 0), command)];
}

export function hoverAt(check: DocumentCheck, { line }: vscode.Position): vscode.Hover | undefined {
  const rows = rowsAround(check, line);
  const describe = (row: Row): vscode.MarkdownString => {
    const uri = check.place.uriOf(row.path);
    const name = row.file ? `[${escapeMarkdown(row.name)}](${uri.toString()})` : escapeMarkdown(row.name);
    const digests = [
      [t('Expected'), row.expected],
      [t('Actual'), actualOf(row)],
    ].filter(([, digest]) => digest !== undefined);
    const notes = [row.note, row.file && unsavedNote(uri)].flatMap((note) => (note ? escapeMarkdown(note) : []));
    const table = [
      '| | |',
      '|:-|:-|',
      ...digests.map(([label = '', digest = '']) => `| ${label} | \`${digest}\` |`),
    ].join('\n');
    return new vscode.MarkdownString(
      [`${name}: **${statusWords(row.status)}** (${row.algorithm.label})`, table, ...notes].join('\n\n'),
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
  if (rows.every(({ status }) => status === 'ok' || status === 'held')) return [];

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
function rowsAround({ current }: DocumentCheck, line: number): Row[] {
  const nearby = Array.from({ length: 17 }, (_, offset) => current?.rowsByLine.get(line - 8 + offset) ?? []);
  return nearby.flat().filter(({ entry }) => entry.firstLine <= line && line <= entry.lastLine);
}
