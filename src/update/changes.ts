// Computes the edits that make a checksum file describe what an audit found.
import { t } from '@vscode/l10n';
import { isBagItManifest } from '../checksums/reading/file-name';
import { lastPart } from '../checksums/reading/heuristics';
import { BAGIT } from '../checksums/reading/name-codecs';
import type { OmittedFile } from '../checksums/writing/create';
import { unwritableName } from '../checksums/writing/write';
import { groupBy } from '../common/collections';
import { ANY_ETAG } from '../digests/etag';
import { describeError } from '../engine/results';
import type { Audit, Row, Source, UnlistedFile } from '../verify';
import { applyEdits, hashAndSizeEdits, uniqueEdits, algorithmCorrections, removeEntries, renameEntries } from './edits';
import type { Edit, AlgorithmCorrections } from './edits';

/** The names of the files whose entries an update changes. */
export interface Changes {
  readonly added: string[];
  readonly moved: { from: string; to: string }[];
  readonly removed: string[];
  readonly updated: string[];
}

export interface UpdateEdits {
  readonly edits: readonly Edit[];
  readonly changes: Changes;
  readonly omissions: readonly OmittedFile[];
}

/**
 * Returns the edits for an update. The audit must have hashed the unlisted files. The entries whose names are in `kept`
 * are neither updated nor removed.
 */
export function editsFor(
  report: Source,
  { moves, unlisted, skipped, circularRows }: Audit,
  kept: ReadonlySet<string> = new Set(),
): UpdateEdits {
  const { list } = report;
  const omissions = skipped.map(({ path, error }) => ({ path, reason: describeError(error) }));
  const changes: Changes = { added: [], moved: [], removed: [], updated: [] };
  const edits: Edit[][] = [];
  const movedTo = new Map(moves.map(({ rows, to }) => [rows[0]?.entry.name, to]));
  const files = groupBy(report.rows, ({ entry }) => entry.name);
  const meant = algorithmCorrections(report);

  for (const [name, rows] of files) {
    const entries = rows.map(({ entry }) => entry);
    const move = movedTo.get(name);
    const uncheckedRow = rows.find(
      ({ status }) => status === 'unreadable' || status === 'refused' || status === 'held',
    );
    if (uncheckedRow) {
      omissions.push({ path: uncheckedRow.path, reason: uncheckedRow.note ?? '' });
    } else if (move) {
      const renaming = renameEntries(report, entries, move.name);
      edits.push(renaming ?? []);
      if (renaming) changes.moved.push({ from: name, to: move.name });
      else omissions.push({ path: move.path, reason: unwritableName() });
    } else if (kept.has(name)) {
      continue;
    } else if (rows.some((row) => row.status === 'missing' || circularRows.has(row))) {
      const removal = removeEntries(entries);
      edits.push(removal ?? []);
      if (removal) changes.removed.push(name);
      else
        omissions.push({
          path: rows[0]?.path ?? name,
          reason: t('The entry is part of other text, so you need to remove it yourself.'),
        });
    } else if (rows.some(({ status, entry }) => status === 'mismatch' && entry.algorithm === ANY_ETAG)) {
      omissions.push({
        path: rows[0]?.path ?? name,
        reason: t('Hashwright cannot update this hash. You need to replace it yourself.'),
      });
    } else if (rows.some(({ status }) => status === 'mismatch')) {
      edits.push(
        uniqueEdits(
          rows.flatMap(
            (row) => (row.file && row.status === 'mismatch' && hashAndSizeEdits(list, row, row.file, meant)) || [],
          ),
        ),
      );
      changes.updated.push(name);
    }
  }

  // New entries use the last file's lines as a template, and are inserted after them.
  const templateRows = [...files.values()].findLast((rows) =>
    rows.every(({ entry }) => entry.nameSpan && !entry.extras?.isUnique),
  );
  const records = [...groupBy(templateRows ?? [], ({ entry }) => entry.firstLine).values()];
  const additions = records.map((): string[] => []);
  const isEmptyManifest = files.size === 0 && isBagItManifest(lastPart(report.path ?? ''));
  for (const file of unlisted) {
    const copies = records.map((rows) => copyRecord(report, rows, file, meant));
    if (file.result?.error) omissions.push({ path: file.path, reason: describeError(file.result.error) });
    else if (isEmptyManifest) {
      const [digest = ''] = Object.values(file.result?.digests ?? {});
      edits.push([
        { span: { line: 0, start: 0, end: 0 }, text: `${digest}  ${BAGIT.write(file.name) ?? file.name}\n` },
      ]);
      changes.added.push(file.name);
    } else if (!templateRows)
      omissions.push({
        path: file.path,
        reason: t('Not added, because the checksum file has no entry to copy the format from.'),
      });
    else if (copies.includes(undefined)) omissions.push({ path: file.path, reason: unwritableName() });
    else {
      copies.forEach((copy, index) => additions[index]?.push(copy ?? ''));
      changes.added.push(file.name);
    }
  }
  records.forEach((rows, index) => {
    const line = (rows[0]?.entry.lastLine ?? 0) + 1;
    const copies = additions[index] ?? [];
    const lastLineStays = !edits.flat().some(({ span, text }) => text === '' && span.endLine === line);
    const lacksLineEnd = line === list.lines.length && lastLineStays;
    if (copies.length > 0)
      edits.push([{ span: { line, start: 0, end: 0 }, text: (lacksLineEnd ? '\n' : '') + copies.join('') }]);
  });
  return { edits: edits.flat(), changes, omissions };
}

function copyRecord(
  report: Source,
  rows: readonly Row[],
  { name, result }: UnlistedFile,
  meant: AlgorithmCorrections,
): string | undefined {
  const { list } = report;
  const [first] = rows;
  if (!first || !result || result.error) return undefined;
  const parts = [
    renameEntries(
      report,
      rows.map(({ entry }) => entry),
      name,
    ),
    ...rows.map((row) => hashAndSizeEdits(list, row, result, meant)),
  ];
  if (parts.includes(undefined)) return undefined;
  const { firstLine, lastLine } = first.entry;
  return `${applyEdits(list.lines.slice(firstLine, lastLine + 1), uniqueEdits(parts.flatMap((part) => part ?? [])), firstLine)}\n`;
}
