import type * as vscode from 'vscode';
import { isCancellation } from '../../common/errors';
import type { TableWindow } from '../../present/panel/table-window';
import type { RowPage, RowQuery, SelectionChange, TableBody } from '../../present/panel/view';
import { reportFailure } from '../messages';
import { Timer } from '../timer';

const MIN_PAUSE_MS = 80;

/**
 * Keeps a table's rows sorted, and sends the visible ones to the webview. While rows are arriving, it spends at most a
 * tenth of the time on sorting.
 */
export class Pager implements vscode.Disposable {
  private work = new AbortController();
  private currentSort: Promise<void> | undefined;
  /** The sort for the latest query. Requests about the displayed rows wait for it. */
  private latestQuerySort: Promise<void> | undefined;
  private isOutdated = false;
  private pause = 0;
  private readonly timer = new Timer(() => this.startSort());

  constructor(
    private readonly window: TableWindow,
    private readonly body: () => TableBody,
    private readonly post: (page: RowPage) => void,
  ) {}

  /** Schedules a sort, because rows were added or their status changed. */
  onRowsChanged(): void {
    if (this.currentSort) this.isOutdated = true;
    else this.timer.throttle(this.pause);
  }

  /** Cancels any running sort and starts a new one. */
  restart(query: RowQuery = this.window.query): void {
    this.window.query = query;
    this.startSort();
    this.latestQuerySort = this.currentSort;
  }

  show(first: number, count: number): void {
    this.window.range = { first, count };
    this.send();
  }

  async select(change: SelectionChange): Promise<void> {
    (await this.whenSorted()).select(change);
    this.send();
  }

  /** Resolves when the rows have been sorted for the latest query. */
  async whenSorted(): Promise<TableWindow> {
    for (let awaited; awaited !== this.latestQuerySort;) await (awaited = this.latestQuerySort);
    return this.window;
  }

  send(): void {
    const page = this.window.page();
    if (page) this.post(page);
  }

  dispose(): void {
    this.work.abort();
    this.timer.dispose();
  }

  private startSort(): void {
    this.dispose();
    const { signal } = (this.work = new AbortController());
    const started = performance.now();
    this.isOutdated = false;
    this.currentSort = this.window
      .sortAndFilter(this.body(), signal)
      .catch((error: unknown) => {
        if (!signal.aborted && !isCancellation(error)) reportFailure(error);
      })
      .then(() => {
        if (signal.aborted) return;
        this.currentSort = undefined;
        // While the table is empty, use the shortest pause, so that the first rows appear quickly.
        const time = this.window.shown.length === 0 ? 0 : performance.now() - started;
        this.pause = Math.max(MIN_PAUSE_MS, 9 * time);
        this.send();
        if (this.isOutdated) this.onRowsChanged();
      });
  }
}
