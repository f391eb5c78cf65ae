// Sorts and filters the indexes of a table's rows.
import { itemAt } from '../../common/collections';
import { Pacer } from '../../common/pace';
import { sortIndexes } from '../../common/sorting';
import { compareNames, hashInColumn } from './cells';
import type { TableRows } from './table-rows';
import type { Row, RowQuery, RowStatus, TableBody } from './view';

/** A word or two would turn up by chance in many a hash. */
const SHORTEST_HASH_QUERY = 6;

export class RowOrder {
  /** All the indexes in the last order that does not depend on the rows' results. New rows are merged into it. */
  private known: { readonly key: string; readonly indexes: Uint32Array } | undefined;

  /** Among rows of one status, `keepsOrder` leaves the order in which they were given. Otherwise they go by name. */
  constructor(
    private readonly rows: TableRows,
    private readonly keepsOrder: boolean,
  ) {}

  /** The indexes of the rows that pass the filter, in their order on screen. */
  async of(query: RowQuery, body: TableBody, signal?: AbortSignal): Promise<Uint32Array> {
    const pacer = new Pacer(signal, 512);
    const sorted = await this.sort(query, body.hashColumn?.algorithm, pacer);
    const statuses = body.filters.find(({ id }) => id === query.filter)?.statuses ?? body.statusOrder;
    const ranked = query.isDescending ? body.statusOrder.toReversed() : body.statusOrder;
    const ranks = new Map<RowStatus | undefined, number>(
      statuses.map((status) => [status, query.column === 'status' ? ranked.indexOf(status) : 0]),
    );
    const needle = query.text.trim().toLowerCase();

    // A counting sort by rank, which keeps the order within each rank.
    const hidden = ranked.length;
    const rankAt = new Uint8Array(sorted.length);
    const counts = new Uint32Array(hidden + 1);
    for (let position = 0; position < sorted.length; position++) {
      const index = sorted[position] ?? 0;
      let rank = ranks.get(this.rows.statusAt(index)) ?? hidden;
      if (rank !== hidden && needle !== '' && !holdsText(this.rows.rowAt(index), needle)) rank = hidden;
      rankAt[position] = rank;
      counts[rank] = (counts[rank] ?? 0) + 1;
      if (pacer.isDue()) await pacer.rest();
    }
    const next = counts.map((_, rank) => counts.subarray(0, rank).reduce((sum, count) => sum + count, 0));
    const order = new Uint32Array(sorted.length);
    for (let position = 0; position < sorted.length; position++) {
      const rank = rankAt[position] ?? 0;
      const slot = next[rank] ?? 0;
      order[slot] = sorted[position] ?? 0;
      next[rank] = slot + 1;
    }
    return order.subarray(0, sorted.length - itemAt(counts, hidden));
  }

  /** Rows that are equal in the column are ordered by name. */
  private async sort(query: RowQuery, algorithm: string | undefined, pacer: Pacer): Promise<Uint32Array> {
    const { rows } = this;
    const { length } = rows;
    const { column, isDescending } = query;
    const key = JSON.stringify([rows.generation, column, isDescending]);
    const known = this.known?.key === key ? this.known.indexes : new Uint32Array();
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
        if (pacer.isDue()) await pacer.rest();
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
    if (column === 'status' || column === 'name') this.known = { key, indexes };
    return indexes;
  }
}

function valueOf(row: Row | undefined, column: 'size' | 'hash', algorithm: string | undefined): number | string {
  if (column === 'size') return row?.size ?? -1;
  return (row && hashInColumn(row, algorithm)?.digest) ?? '';
}

function compareValues(a: number | string, b: number | string): number {
  return Number(a > b) - Number(a < b);
}

/** `needle` is in small letters. */
function holdsText(row: Row | undefined, needle: string): boolean {
  const holds = (text: string | undefined): boolean => text?.toLowerCase().includes(needle) ?? false;
  if (!row) return false;
  if (holds(row.name) || holds(row.note)) return true;
  return needle.length >= SHORTEST_HASH_QUERY && (holds(row.expected) || Object.values(row.digests ?? {}).some(holds));
}
