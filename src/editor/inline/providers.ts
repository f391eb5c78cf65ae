import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import type { Entry } from '../../checksums/reading/entry';
import { escapeMarkdown } from '../../common/text';
import { viewOfRow } from '../../present/lines';
import { formatLikeEntry } from '../../present/summary';
import { removeEntries, updateDigests, whyNotEditable } from '../../update/edits';
import { actualDigestOf, type Row } from '../../verify';
import { unsavedNote } from '../documents';
import { embeddedFixesAt } from '../embedded/fixes';
import type { DocumentCheck } from './document-check';
import { isInEncodingOf } from './edits';
import { QuickFixFactory } from './fixes';
import { showsLine, toRange } from './ranges';

const MAX_LINKS = 4000;
const MAX_HOVER_ROWS = 8;

export function hoverAt(check: DocumentCheck, position: vscode.Position): vscode.Hover | undefined {
  const rows = rowsAround(check, position.line).filter(({ entry }) => !entry.extras?.pin || isAt(entry, position));
  const { findings } = check;
  if (!findings) return undefined;
  const describe = (row: Row): vscode.MarkdownString => {
    const uri = check.fileSystem.uriOf(row.path);
    const name = row.file ? `[${escapeMarkdown(row.name)}](${uri.toString()})` : escapeMarkdown(row.name);
    const { text, choices } = row.entry.extras?.pin ?? {};
    // Show no expected hash for inline code that does not match, since no single hash in the policy belongs to it. Show
    // none for a malformed hash either, which is only text.
    const isOwn = row.status === 'ok' || (text === undefined && !choices?.[0]?.fault);
    const digests = [
      [t('Expected'), isOwn ? row.expected : undefined],
      [t('Actual'), row.status === 'changed' ? undefined : actualDigestOf(row)],
    ].flatMap(([label, digest]) => (digest === undefined ? [] : [[label, formatLikeEntry(row, digest)]]));
    const notes = [row.note, row.file && unsavedNote(uri)].flatMap((note) => (note ? escapeMarkdown(note) : []));
    const table = [
      '| | |',
      '|:-|:-|',
      ...digests.map(([label = '', digest = '']) => `| ${label} | \`${digest}\` |`),
    ].join('\n');
    return new vscode.MarkdownString(
      [
        `${name}: **${row.status === 'changed' ? t('changed since it was checked') : viewOfRow(row, findings).word}** (${row.algorithm.label})`,
        table,
        ...notes,
      ].join('\n\n'),
    );
  };
  const shown =
    rows.length > MAX_HOVER_ROWS ? rows.filter(({ status }) => status !== 'ok').slice(0, MAX_HOVER_ROWS) : rows;
  return shown.length > 0 ? new vscode.Hover(shown.map(describe)) : undefined;
}

/**
 * Checks whether the position is on the entry's hash or name. In other languages, the rest of the line has its own
 * hovers.
 */
function isAt({ digestSpan, nameSpan }: Entry, position: vscode.Position): boolean {
  return [digestSpan, nameSpan].some((span) => span && toRange(span).contains(position));
}

/**
 * Returns links to the files that were read. In a long checksum file, only names near the visible lines get one; the
 * hover has a link for the others.
 */
export async function linksIn(check: DocumentCheck): Promise<vscode.DocumentLink[]> {
  const { document, fileSystem } = check;
  const report = (await check.whenCurrent())?.outcome?.evidence.report;
  // The URLs in a page are already links.
  if (!report || report.list.embedding?.isSource) return [];
  const inView =
    vscode.window.visibleTextEditors.find((editor) => editor.document === document)?.visibleRanges[0]?.start.line ?? 0;
  const first = Math.max(0, inView - MAX_LINKS / 2);
  const links = new Map<string, vscode.DocumentLink>();
  for (const {
    entry: { nameSpan },
    file,
    path,
  } of report.rows.onLines(first, first + MAX_LINKS).slice(0, MAX_LINKS)) {
    if (file && nameSpan && showsLine(document, report.list, nameSpan.line))
      links.set(
        `${nameSpan.line}:${nameSpan.start}`,
        new vscode.DocumentLink(toRange(nameSpan), fileSystem.uriOf(path)),
      );
  }
  return [...links.values()];
}

export async function quickFixesAt(check: DocumentCheck, { start }: vscode.Range): Promise<vscode.CodeAction[]> {
  const { document } = check;
  const outcome = (check.current?.outcome ? check.current : await check.whenCurrent())?.outcome;
  if (!outcome) return [];
  const { report } = outcome.evidence;
  if (isInEncodingOf(report.list, document) && !showsLine(document, report.list, start.line)) return [];
  const fixes = new QuickFixFactory(document, report.list);
  if (report.list.embedding) return embeddedFixesAt(check.latest ?? outcome, start, fixes);
  const rows = rowsAround(check, start.line);
  const [first] = rows;
  if (!first || rows.every(({ status }) => status === 'ok' || status === 'held' || status === 'changed')) return [];
  if (whyNotEditable(report.list)) return fixes.lineEndings(rows);

  const updates = updateDigests(
    report,
    rows.filter(({ status }) => status === 'mismatch'),
  );
  const isOfRecord = (entry: Entry): boolean =>
    first.status === 'missing' ||
    entry.firstLine === first.entry.firstLine ||
    entry.nameSpan?.line === (first.entry.nameSpan?.line ?? -1);
  const removal = removeEntries(
    report.list.entries.filterByName((name) => name === first.entry.name).filter(isOfRecord),
  );
  return [
    ...fixes.lineEndings(rows),
    ...(updates.length > 0 ? [fixes.edit(t('Update this hash'), updates)] : []),
    ...(first.status === 'missing'
      ? [fixes.command(t('Find the renamed file and update this entry'), 'hashwright.followRename', first.entry.name)]
      : []),
    ...(removal ? [fixes.edit(t('Remove this entry'), removal)] : []),
    fixes.command(t('Update the whole checksum file'), 'hashwright.updateChecksumFile'),
  ];
}

/**
 * Returns the rows whose entries include this line. An entry can span several lines, and is stored under the first line
 * of its hash.
 */
function rowsAround(check: DocumentCheck, line: number): Row[] {
  const nearby = Array.from({ length: check.current ? 17 : 0 }, (_, offset) => check.rowsAt(line - 8 + offset));
  return nearby.flat().filter(({ entry }) => entry.firstLine <= line && line <= entry.lastLine);
}
