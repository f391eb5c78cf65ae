import { t } from '@vscode/l10n';
import { Pacer } from '../../common/pace';
import { joinNotes } from '../../common/text';
import type { ResultTable } from './result-table';
import { actualDigestOf, type Row } from './row';

/**
 * Adds a note to each mismatch whose expected hash belongs to another listed file, or whose file has another entry's
 * hash.
 */
export async function noteSwappedDigests(rows: ResultTable, signal: AbortSignal | undefined): Promise<void> {
  const mismatches = rows.storedRows().filter(({ status }) => status === 'mismatch');
  if (mismatches.length === 0) return;
  const sought = new Set<string | undefined>();
  for (const row of mismatches) sought.add(row.expected).add(actualDigestOf(row));

  // By hash: the index of the last entry whose file has that hash, and the index of the last entry that lists it.
  const holders = new Map<string | undefined, number>();
  const listedFor = new Map<string | undefined, number>();
  const pacer = new Pacer(signal);
  for (let index = 0; index < rows.length; index++) {
    if (pacer.isDue()) await pacer.pause();
    if (rows.statusAt(index) === undefined) continue;
    const row = rows.storedRowAt(index);
    const expected = row?.expected ?? rows.layout.entries.expectedAt(index);
    const actual = row ? actualDigestOf(row) : expected;
    if (sought.has(expected)) listedFor.set(expected, index);
    if (rows.sizeAt(index) && sought.has(actual)) holders.set(actual, index);
  }

  const otherThan = (row: Row, index: number | undefined): Row | undefined =>
    index === undefined || rows.pathAt(index) === row.path ? undefined : rows.rowAt(index);
  await pacer.each(mismatches, (row) => {
    const holder = otherThan(row, holders.get(row.expected));
    const owner = row.file?.size === 0 ? undefined : otherThan(row, listedFor.get(actualDigestOf(row)));
    if (holder)
      row.note = joinNotes(
        row.note,
        t('{0} has the content that is listed for this file, so they may have the wrong names.', holder.name),
      );
    else if (owner)
      row.note = joinNotes(
        row.note,
        t('This file has the content that is listed for {0}, so it may have the wrong name.', owner.name),
      );
    // Only `owner` explains the mismatch. Another file with the listed hash may just be an intact duplicate.
    if (owner) row.isExplained = true;
  });
}
