// Tracks the selected rows of a table, following the usual rules of a list control. Rows are identified by their
// indexes.
import type { Gesture } from './view';

export interface RowSelection {
  readonly rows: ReadonlySet<number>;
  /** The row that the keyboard acts on, and whose details are shown. */
  readonly cursor: number | undefined;
  /** The row that a range selection starts from. */
  readonly anchor: number | undefined;
}

export const NO_SELECTION: RowSelection = { rows: new Set(), cursor: undefined, anchor: undefined };

/** Returns the selection after a gesture on `row`. `order` holds the indexes of the shown rows, in display order. */
export function select(old: RowSelection, order: Uint32Array, row: number, gesture: Gesture): RowSelection {
  if (gesture === 'move') return { ...old, cursor: row };
  if (gesture === 'toggle') {
    const rows = new Set(old.rows);
    if (!rows.delete(row)) rows.add(row);
    return { rows, cursor: row, anchor: row };
  }
  const from = gesture === 'extend' && old.anchor !== undefined ? order.indexOf(old.anchor) : -1;
  if (from < 0) return { rows: new Set([row]), cursor: row, anchor: row };
  const to = order.indexOf(row);
  return { ...old, rows: new Set(order.slice(Math.min(from, to), Math.max(from, to) + 1)), cursor: row };
}

/** Returns the selected rows that pass the filter, in display order. */
export function selectedAmong({ rows }: RowSelection, order: Uint32Array): number[] {
  return rows.size === 0 ? [] : Array.from(order.filter((row) => rows.has(row)));
}
