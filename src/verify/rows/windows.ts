// Divides a window of entries into those that the engine can check in bulk, and the rest.
import type { Finder } from '../../checksums/finding/finder';
import { countOf, indexOf, type RunLines } from '../../checksums/reading/entry-table';
import type { CheckRequest, DigestTable } from '../../engine/batches';
import { fitsInTable, tablesOf } from '../../engine/checking';
import type { ExpectedFile } from '../../engine/engine';
import type { ResultTable } from './result-table';

/** The entries from `start` to just before `end`. */
export interface EntryWindow {
  readonly start: number;
  readonly end: number;
}

export interface WindowCheckRequest extends CheckRequest {
  /** For each line of the tables, the index of its entry. */
  readonly indexes: readonly number[];
}

/**
 * Divides a window. `request` has the entries that the engine can check in bulk: those that use the same algorithm as
 * the window's first entry, and have only a name and a hash. `others` has each remaining file, as the indexes of its
 * entries. A file with several entries belongs to the window of its first entry.
 */
export function divideWindow(
  finder: Finder,
  rows: ResultTable,
  window: EntryWindow,
): { request: WindowCheckRequest; others: number[][] } {
  const { entries, pathOf } = rows.layout;
  const { ranges, others } = withoutSharedNames(finder, rows, window);
  const algorithm = entries.algorithmAt(window.start);
  const tables: DigestTable[] = [];
  const indexes: number[] = [];
  let singles: ExpectedFile[] = [];
  const flushSingles = (): void => {
    if (singles.length > 0) tables.push(...tablesOf(singles));
    singles = [];
  };
  for (const part of ranges.flatMap(({ start, end }) => [...entries.between(start, end)])) {
    const first = indexOf(part);
    const end = first + countOf(part);
    const isOrdinary = entries.algorithmAt(first) === algorithm && !entries.extrasAt(first);
    const table = isOrdinary && typeof part !== 'number' && finder.base.prefix === '' ? tableOf(part) : undefined;
    if (table) {
      // The request keeps the order of the lines, so that a size budget is spent on the first ones.
      flushSingles();
      tables.push(table);
      for (let index = first; index < end; index++) indexes.push(index);
      continue;
    }
    for (let index = first; index < end; index++) {
      const path = isOrdinary ? rows.pathAt(index) : undefined;
      if (path !== undefined && fitsInTable(path)) {
        singles.push({ path, expected: entries.expectedAt(index) });
        indexes.push(index);
      } else others.push([index]);
    }
  }
  flushSingles();
  const request = { folder: finder.base.folder, tables, algorithm: algorithm.id, pathOf, indexes };
  return { request, others };
}

/**
 * Splits a window's pending entries. `ranges` has those whose names are neither repeated nor similar to another name,
 * and `others` has the rest, grouped by file.
 */
function withoutSharedNames(
  { files, similar }: Finder,
  rows: ResultTable,
  window: EntryWindow,
): { ranges: EntryWindow[]; others: number[][] } {
  const ranges: EntryWindow[] = [];
  const others: number[][] = [];
  let start = window.start;
  for (let index = start; index < window.end; index++) {
    if (rows.isPending(index) && files.isAlone(index) && !similar.has(index)) continue;
    if (start < index) ranges.push({ start, end: index });
    start = index + 1;
    const file = files.isRepeat(index) ? [] : files.from(index).filter((own) => rows.isPending(own));
    if (file.length > 0) others.push(file);
  }
  if (start < window.end) ranges.push({ start, end: window.end });
  return { ranges, others };
}

/** Returns a table that passes a run's lines to the engine unchanged, or `undefined` if they are not valid Unicode. */
function tableOf(part: RunLines): DigestTable | undefined {
  const { text, starts, template: mould } = part;
  const lines = text.slice(starts[0], (starts.at(-1) ?? 0) - 1);
  return lines.isWellFormed()
    ? { text: lines, count: countOf(part), digest: mould.digest, name: mould.name }
    : undefined;
}
