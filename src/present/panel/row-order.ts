// Sorts and filters the indexes of a table's rows.
import { itemAt } from '../../common/collections';
import { Pacer } from '../../common/pace';
import { sortIndexes } from '../../common/sorting';
import { compareNames, hashInColumn } from './cells';
import type { TableRows } from './table-rows';
import type { PanelRow, RowQuery, RowStatus, TableBody } from './view';

/**
 * The minimum length of a query that is also searched for in hashes. A shorter one would match many hashes by chance.
 */
const MIN_HASH_QUERY_LENGTH = 6;
const RANK_BATCH_SIZE = 65_536;
const SEARCH_BATCH_SIZE = 512;

export class RowOrder {
  /**
   * The cached indexes from the last sort that does not depend on the rows' results. New rows are merged into this
   * order.
   */
  private cachedOrder: { readonly key: string; readonly indexes: Uint32Array } | undefined;

  /**
   * If `keepsOrder` is true, rows with the same status stay in their original order. Otherwise they are sorted by name.
   */
  constructor(
    private readonly rows: TableRows,
    private readonly keepsOrder: boolean,
  ) {}

  /** Returns the indexes of the rows that pass the filter, in display order. */
  async filterAndSort(query: RowQuery, body: TableBody, signal?: AbortSignal): Promise<Uint32Array> {
    const pacer = new Pacer(signal, 512);
    const sorted = await this.sort(query, body.hashColumn?.algorithm, pacer);
    const statuses = body.filters.find(({ id }) => id === query.filter)?.statuses ?? body.statusOrder;
    const ranked = query.isDescending ? body.statusOrder.toReversed() : body.statusOrder;
    const ranks = new Map<RowStatus | undefined, number>(
      statuses.map((status) => [status, query.column === 'status' ? ranked.indexOf(status) : 0]),
    );
    const needle = query.text.trim().toLowerCase();

    const hidden = ranked.length;
    const rankAt = new Uint8Array(sorted.length);
    const step = needle === '' ? RANK_BATCH_SIZE : SEARCH_BATCH_SIZE;
    for (let start = 0; start < sorted.length; start += step) {
      rankAt.set(this.ranksOf(sorted.subarray(start, start + step), ranks, hidden, needle), start);
      if (pacer.isDue(1)) await pacer.pause();
    }
    return sortByRank(sorted, rankAt, hidden);
  }

  /** Returns the sort rank of each row. A row that the filter excludes gets the rank `hidden`. */
  private ranksOf(
    indexes: Uint32Array,
    ranks: ReadonlyMap<RowStatus | undefined, number>,
    hidden: number,
    needle: string,
  ): Uint8Array {
    const result = new Uint8Array(indexes.length);
    let lastStatus: RowStatus | undefined;
    let rank = hidden;
    for (let at = 0; at < indexes.length; at++) {
      const index = indexes[at] ?? 0;
      const status = this.rows.statusAt(index);
      if (status !== lastStatus) rank = ranks.get(status) ?? hidden;
      lastStatus = status;
      result[at] = rank === hidden || needle === '' || containsText(this.rows.rowAt(index), needle) ? rank : hidden;
    }
    return result;
  }

  /** Sorts all the row indexes by the query's column. Ties are ordered by name. */
  private async sort(query: RowQuery, algorithm: string | undefined, pacer: Pacer): Promise<Uint32Array> {
    const { rows } = this;
    const { length } = rows;
    const { column, isDescending } = query;
    const key = JSON.stringify([rows.generation, column, isDescending]);
    const known = this.cachedOrder?.key === key ? this.cachedOrder.indexes : new Uint32Array();
    if (known.length === length) return known;

    let indexes: Uint32Array;
    if (column === 'status' && this.keepsOrder) indexes = new Uint32Array(length).map((_, index) => index);
    else {
      const names: string[] = [];
      const values: (number | string)[] = [];
      for (let index = 0; index < length; index++) {
        names.push(rows.nameAt(index));
        if (column === 'status') values.push(rows.groupAt(index) ?? 0);
        else if (column !== 'name') values.push(valueOf(rows.rowAt(index), column, algorithm));
        if (pacer.isDue()) await pacer.pause();
      }
      const direction = isDescending ? -1 : 1;
      const byName = (a: number, b: number): number => compareNames(itemAt(names, a), itemAt(names, b));
      const byValue = (a: number, b: number): number => compareValues(itemAt(values, a), itemAt(values, b));
      const compare =
        column === 'name'
          ? (a: number, b: number): number => direction * byName(a, b)
          : (a: number, b: number): number => direction * byValue(a, b) || byName(a, b);
      indexes = await sortIndexes(known, length, compare, pacer);
    }
    if (column === 'status' || column === 'name') this.cachedOrder = { key, indexes };
    return indexes;
  }
}

/**
 * Sorts the indexes by rank with a stable counting sort. Rows with the rank `hidden`, which is the highest, are
 * dropped.
 */
function sortByRank(indexes: Uint32Array, ranks: Uint8Array, hidden: number): Uint32Array {
  const starts = new Uint32Array(hidden + 2);
  // Use an index loop: until `for...filterAndSort` is optimized it allocates an object for each row, and collecting them stalls
  // the editor.
  for (let at = 0; at < ranks.length; at++) {
    const next = (ranks[at] ?? hidden) + 1;
    starts[next] = (starts[next] ?? 0) + 1;
  }
  for (let rank = 1; rank < starts.length; rank++) starts[rank] = (starts[rank] ?? 0) + (starts[rank - 1] ?? 0);
  const order = new Uint32Array(itemAt(starts, hidden));
  for (let at = 0; at < ranks.length; at++) {
    const rank = ranks[at] ?? hidden;
    if (rank === hidden) continue;
    const position = starts[rank] ?? 0;
    order[position] = indexes[at] ?? 0;
    starts[rank] = position + 1;
  }
  return order;
}

function valueOf(row: PanelRow | undefined, column: 'size' | 'hash', algorithm: string | undefined): number | string {
  if (column === 'size') return row?.size ?? -1;
  return (row && hashInColumn(row, algorithm)?.digest) ?? '';
}

function compareValues(a: number | string, b: number | string): number {
  return Number(a > b) - Number(a < b);
}

/** Checks whether the row's name, note or hashes contain `needle`, which must be in lower case. */
function containsText(row: PanelRow | undefined, needle: string): boolean {
  const contains = (text: string | undefined): boolean => text?.toLowerCase().includes(needle) ?? false;
  if (!row) return false;
  if (contains(row.name) || contains(row.note)) return true;
  return (
    needle.length >= MIN_HASH_QUERY_LENGTH &&
    (contains(row.expected) || Object.values(row.digests ?? {}).some(contains))
  );
}
