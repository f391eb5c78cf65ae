import { itemAt } from '../common/collections';
import { compareNames, hashInColumn } from '../present/panel/cells';
import type { Row, RowStatus } from '../present/panel/view';
import type { RowBatch } from './messages';

export type Column = 'status' | 'name' | 'size' | 'hash';

export interface Query {
  readonly text: string;
  /** It is `undefined` for all rows. */
  readonly statuses: readonly RowStatus[] | undefined;
  readonly column: Column;
  readonly isDescending: boolean;
  readonly statusOrder: readonly RowStatus[];
  /** The algorithm of the hash column. */
  readonly algorithm: string | undefined;
}

/** A table's rows, and their filtered and sorted order. New rows are merged in, since sorting again would stutter. */
export class RowList {
  readonly rows: Row[] = [];
  generation = 0;
  private view: { key: string; order: number[]; covered: number } | undefined;

  receive({ generation, from, rows }: RowBatch): void {
    if (from < this.rows.length) this.view = undefined;
    this.generation = generation;
    this.rows.length = Math.min(from, this.rows.length);
    this.rows.push(...rows);
  }

  /** Indexes into `rows`. */
  order(query: Query): readonly number[] {
    const key = JSON.stringify(query);
    const view = this.view?.key === key ? this.view : { key, order: [], covered: 0 };
    if (view.covered < this.rows.length) {
      const accepts = filterFor(query);
      const compare = comparerFor(query);
      const byIndex = (a: number, b: number): number => compare(itemAt(this.rows, a), itemAt(this.rows, b)) || a - b;
      const added: number[] = [];
      for (let index = view.covered; index < this.rows.length; index++)
        if (accepts(itemAt(this.rows, index))) added.push(index);
      view.order = merge(view.order, added.sort(byIndex), byIndex);
      view.covered = this.rows.length;
    }
    return (this.view = view).order;
  }
}

function filterFor({ text, statuses }: Query): (row: Row) => boolean {
  const needle = text.trim().toLowerCase();
  const holds = (text: string | undefined): boolean => text?.toLowerCase().includes(needle) ?? false;
  // A word or two would turn up by chance in many a hash.
  const holdsDigest = ({ digests = {}, expected }: Row): boolean =>
    needle.length >= 6 && (holds(expected) || Object.values(digests).some(holds));
  return (row) =>
    (statuses === undefined || statuses.includes(row.status)) &&
    (needle === '' || holds(row.name) || holds(row.note) || holdsDigest(row));
}

/** Rows that are equal in the column are ordered by name. */
function comparerFor({ column, isDescending, algorithm, statusOrder }: Query): (a: Row, b: Row) => number {
  const ranks = Object.fromEntries(statusOrder.map((status, rank) => [status, rank])) as Record<RowStatus, number>;
  const hashOf = (row: Row): string => hashInColumn(row, algorithm)?.digest ?? '';
  const compare = {
    status: (a: Row, b: Row) => ranks[a.status] - ranks[b.status] || (a.group ?? 0) - (b.group ?? 0),
    name: (a: Row, b: Row) => compareNames(a.name, b.name),
    size: (a: Row, b: Row) => (a.size ?? -1) - (b.size ?? -1),
    hash: (a: Row, b: Row) => Number(hashOf(a) > hashOf(b)) - Number(hashOf(a) < hashOf(b)),
  }[column];
  return (a, b) => (isDescending ? -1 : 1) * compare(a, b) || compareNames(a.name, b.name);
}

/** Finds each new item's place by bisection, so that a small batch costs few comparisons. */
function merge(sorted: number[], added: number[], compare: (a: number, b: number) => number): number[] {
  if (sorted.length === 0) return added;
  const result: number[] = [];
  let next = 0;
  for (const item of added) {
    let [low, high] = [next, sorted.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (compare(itemAt(sorted, middle), item) <= 0) low = middle + 1;
      else high = middle;
    }
    while (next < low) result.push(itemAt(sorted, next++));
    result.push(item);
  }
  return result.concat(sorted.slice(next));
}
