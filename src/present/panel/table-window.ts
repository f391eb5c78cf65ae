// The user's view of a table: the row order, the selection, and the range of visible rows.
import { itemAt } from '../../common/collections';
import { RowOrder } from './row-order';
import { NO_SELECTION, select, selectedAmong } from './row-selection';
import type { TableRows } from './table-rows';
import { DEFAULT_QUERY, type IndexedRow, type RowPage, type SelectionChange, type TableBody } from './view';

/** The number of rows to send before the webview has requested a range. */
const FIRST_PAGE_SIZE = 128;

export class TableWindow {
  query = DEFAULT_QUERY;
  /** The range of positions that the webview has requested. */
  range = { first: 0, count: FIRST_PAGE_SIZE };
  private selection = NO_SELECTION;
  private readonly sorter: RowOrder;
  private order: Uint32Array = new Uint32Array();
  /** The value of `rows.generation` when the rows were last sorted. */
  private generation = 0;
  private opensFirstRow = false;

  constructor(
    private readonly rows: TableRows,
    keepsOrder: boolean,
  ) {
    this.sorter = new RowOrder(rows, keepsOrder);
  }

  /** The indexes of the rows that pass the filter, in display order. */
  get shown(): Uint32Array {
    return this.generation === this.rows.generation ? this.order : new Uint32Array();
  }

  get selected(): number[] {
    return selectedAmong(this.selection, this.shown);
  }

  /**
   * The cursor, or `undefined` if the filter hides its row. A hidden row's details would appear to belong to a visible
   * row.
   */
  get cursor(): RowPage['cursor'] {
    const index = this.selection.cursor;
    const position = index === undefined ? -1 : this.shown.indexOf(index);
    return index === undefined || position < 0 ? undefined : { index, position };
  }

  /** Sorts and filters the current rows. */
  async sortAndFilter(body: TableBody, signal?: AbortSignal): Promise<void> {
    const { query } = this;
    const { generation } = this.rows;
    const order = await this.sorter.filterAndSort(query, body, signal);
    signal?.throwIfAborted();
    this.order = order;
    if (generation !== this.generation) this.selection = NO_SELECTION;
    this.generation = generation;
    this.opensFirstRow = body.opensFirstRow && query.column === 'status' && !query.isDescending;
  }

  select(change: SelectionChange): void {
    const { shown, selection } = this;
    if (change === 'none' || shown.length === 0) this.selection = NO_SELECTION;
    else if (change === 'all') this.selection = { ...selection, rows: new Set(shown) };
    else if ('row' in change) this.selection = select(selection, shown, change.row, change.gesture);
    else {
      const position = Math.max(0, Math.min(shown.length - 1, (this.cursor?.position ?? -1) + change.steps));
      this.selection = select(selection, shown, itemAt(shown, position), change.gesture);
    }
  }

  /** Returns the requested page of rows, or `undefined` if the rows have been replaced and are not sorted yet. */
  page(): RowPage | undefined {
    if (this.generation !== this.rows.generation) return undefined;
    const { order, cursor, selection } = this;
    const { count } = this.range;
    // Clamp the range, because the webview may still be scrolled past the end of a table that has become shorter.
    const first = Math.max(0, Math.min(this.range.first, order.length - count));
    const detailed = cursor?.index ?? (this.opensFirstRow ? order[0] : undefined);
    return {
      total: order.length,
      first,
      rows: this.indexed(order.subarray(first, first + count)).map((own) => ({
        ...own,
        isSelected: selection.rows.has(own.index),
      })),
      cursor,
      detailed: detailed === undefined ? undefined : this.indexed([detailed])[0],
    };
  }

  private indexed(indexes: Iterable<number>): IndexedRow[] {
    return Array.from(indexes).flatMap((index) => {
      const row = this.rows.rowAt(index);
      return row ? { index, row } : [];
    });
  }
}
