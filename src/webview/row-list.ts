import { itemAt } from '../common/collections';
import { isSelectionOf } from '../common/selection';
import type { Row, RowStatus } from './messages';
import { STATUS_ORDER } from './statuses';

export type Column = 'status' | 'name' | 'size' | 'detail';

export interface Query {
  readonly filter: string;
  readonly status: RowStatus | undefined;
  readonly column: Column;
  readonly isDescending: boolean;
  /** The algorithm that the detail column shows, if it shows digests. */
  readonly algorithm: string | undefined;
}

const RANKS = Object.fromEntries(STATUS_ORDER.map((status, rank) => [status, rank])) as Record<RowStatus, number>;

/** A table's rows, and their filtered and sorted order. New rows are merged in, since sorting afresh would stutter. */
export class RowList {
  readonly rows: Row[] = [];
  readonly counts = new Map<RowStatus, number>();
  private view: { query: Query; order: number[]; covered: number; isSelection: boolean } | undefined;

  replaceFrom(from: number, rows: readonly Row[]): void {
    if (from < this.rows.length) this.view = undefined;
    for (const { status } of this.rows.splice(from)) this.count(status, -1);
    for (const row of rows) {
      this.rows.push(row);
      this.count(row.status, 1);
    }
  }

  /** Indexes into `rows`. Pass the same query object for as long as it has not changed. */
  order(query: Query): readonly number[] {
    const count = (status: RowStatus): number => this.counts.get(status) ?? 0;
    const isSelection = isSelectionOf(count('ok') + count('mismatch') + count('changed'), count('missing'));
    const view =
      this.view?.query === query && this.view.isSelection === isSelection
        ? this.view
        : { query, order: [], covered: 0, isSelection };
    if (view.covered < this.rows.length) {
      const [accepts, compare] = [filterFor(query), comparerFor(query, isSelection)];
      const byIndex = (a: number, b: number): number => compare(itemAt(this.rows, a), itemAt(this.rows, b));
      const added: number[] = [];
      for (let index = view.covered; index < this.rows.length; index++)
        if (accepts(itemAt(this.rows, index))) added.push(index);
      view.order = merge(view.order, added.sort(byIndex), byIndex);
      view.covered = this.rows.length;
    }
    return (this.view = view).order;
  }

  private count(status: RowStatus, change: number): void {
    this.counts.set(status, (this.counts.get(status) ?? 0) + change);
  }
}

export function detailOf({ note, digests }: Row, algorithm: string | undefined): { text: string; algorithm?: string } {
  const id = algorithm ?? Object.keys(digests ?? {})[0];
  const digest = id === undefined ? undefined : digests?.[id];
  return id === undefined || digest === undefined || (note !== undefined && algorithm === undefined)
    ? { text: note ?? '' }
    : { text: digest, algorithm: id };
}

function filterFor({ filter, status }: Query): (row: Row) => boolean {
  const needle = filter.trim().toLowerCase();
  const holds = (text: string | undefined): boolean => text?.toLowerCase().includes(needle) ?? false;
  // A word or two would turn up by chance in many a digest.
  const holdsDigest = ({ digests = {}, expected }: Row): boolean =>
    needle.length >= 6 && (holds(expected) || Object.values(digests).some(holds));
  return (row) =>
    (status === undefined || row.status === status) &&
    (needle === '' || holds(row.name) || holds(row.note) || holdsDigest(row));
}

function comparerFor({ column, isDescending, algorithm }: Query, isSelection: boolean): (a: Row, b: Row) => number {
  const ranks = isSelection ? { ...RANKS, missing: STATUS_ORDER.length } : RANKS;
  const texts = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);
  const compare = {
    status: (a: Row, b: Row) => ranks[a.status] - ranks[b.status],
    name: (a: Row, b: Row) => texts(a.name, b.name),
    size: (a: Row, b: Row) => (a.size ?? -1) - (b.size ?? -1),
    detail: (a: Row, b: Row) => texts(detailOf(a, algorithm).text, detailOf(b, algorithm).text),
  }[column];
  return (a, b) => (isDescending ? -1 : 1) * compare(a, b) || a.order - b.order;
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
