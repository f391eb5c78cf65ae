// Prepares the panel's results for export and for copying to the clipboard.
import { t } from '@vscode/l10n';
import { writeLine } from '../../checksums/writing/write';
import { formatCount, escapeControls } from '../../common/text';
import { labelOf, requireAlgorithm } from '../../digests/catalogue';
import { displayDigest } from '../../digests/encodings';
import { compareWithExpected } from './card';
import { hashInColumn } from './cells';
import type { Card, Freshness, TableResult } from './result';
import { hashColumnOf, statusStylesOf } from './table';
import type { TableRows } from './table-rows';
import type { PanelRow } from './view';

export type ExportedRow = Omit<PanelRow, 'status'> & { readonly status: string };

/**
 * Returns a row that marks the table as incomplete, or `undefined` if its work finished. Every export format puts this
 * row first.
 */
export function incompleteMarker({ phase }: TableResult): ExportedRow | undefined {
  if (phase === 'done') return undefined;
  return { name: '', status: phase, note: t('Incomplete: the run did not finish, so some files are not included.') };
}

/** Formats a row count, such as `12 rows` or `12 of 3,000 rows`. */
export function formatRowCount(count: number, total: number): string {
  if (count < total) return t('{0} of {1} rows', formatCount(count), formatCount(total));
  return count === 1 ? t('1 row') : t('{0} rows', formatCount(count));
}

/**
 * Formats rows for the clipboard. A table of hashes is copied as the lines of a checksum file. Other rows are copied as
 * tab-separated values, for a spreadsheet or a message.
 */
export function rowsAsText(
  table: TableResult,
  all: TableRows,
  rows: readonly PanelRow[],
  isUpperCase: boolean,
): string {
  const column = hashColumnOf(table, all)?.algorithm;
  const looks = statusStylesOf(table);
  const lineOf = (row: PanelRow): string => {
    const hash = hashInColumn(row, column);
    const text = hash ? displayDigest(hash.algorithm, hash.digest, isUpperCase) : '';
    if (table.purpose === 'hashes' && hash)
      return writeLine('gnu', requireAlgorithm(hash.algorithm), text, row.name) ?? '';
    const sizes = [row.size ?? [], row.otherSize ?? []].flat().join(' / ');
    const cells = [
      looks[row.status].label,
      row.name,
      sizes,
      hash ? `${labelOf(hash.algorithm)} ${text}` : '',
      row.note ?? '',
    ];
    return cells.map(escapeCell).join('\t').trimEnd();
  };
  const marker = incompleteMarker(table);
  return [...(marker ? [`# ${marker.note ?? ''}`] : []), ...rows.map(lineOf)].join('\n');
}

/** Escapes a cell for pasting. A leading apostrophe stops a spreadsheet from running text that looks like a formula. */
function escapeCell(cell: string): string {
  return escapeControls(cell).replace(/^(?=\s*[=+\-@"])/, "'");
}

/** Returns the hashes that the card shows on screen, by algorithm id. */
export function shownDigests(card: Card): Record<string, string> {
  const judgement = compareWithExpected(card);
  const shown = [...card.algorithms, ...(judgement?.outcome === 'match' ? [judgement.algorithm] : [])];
  return Object.fromEntries(
    shown.flatMap((id) => {
      const digest = card.digests[id];
      return digest ? [[id, digest]] : [];
    }),
  );
}

/** Converts a card to a row for export. Pass `path` only if the hashes cover the whole file. */
export function rowOfCard(card: Card, { isOutOfDate }: Freshness, path: string | undefined): ExportedRow {
  const { title: name, subtitle, size, phase, failure, fixedLabel } = card;
  const note =
    path === undefined ? [fixedLabel?.replace('{0}', '').trim(), subtitle].filter(Boolean).join('; ') : failure;
  if (isOutOfDate) return { name, status: 'changed', size, digests: {}, note, path };
  return { name, status: phase === 'done' ? 'hashed' : phase, size, digests: shownDigests(card), note, path };
}
