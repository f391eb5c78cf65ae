import type * as vscode from 'vscode';
import { isCancellation } from '../../common/errors';
import type { TableWindow } from '../../present/panel/table-window';
import type { RowPage, RowQuery, SelectionChange, TableBody } from '../../present/panel/view';
import { reportFailure } from '../messages';
import { Timer } from '../timer';

const SHORTEST_PAUSE_MS = 80;

/** Keeps a table's rows in order, and sends the webview those in view. While rows arrive, sorting takes a tenth of the time at most. */
export class Pager implements vscode.Disposable {
  private work = new AbortController();
  private arranging: Promise<void> | undefined;
  /** The sorting for the latest query, which requests about the rows on screen wait for. */
  private answering: Promise<void> | undefined;
  private isOutdated = false;
  private pause = 0;
  private readonly later = new Timer(() => this.arrange());

  constructor(
    private readonly window: TableWindow,
    private readonly body: () => TableBody,
    private readonly post: (page: RowPage) => void,
  ) {}

  /** Rows have been added, or have another status. */
  onRowsChanged(): void {
    if (this.arranging) this.isOutdated = true;
    else this.later.throttle(this.pause);
  }

  /** Drops any sorting that is under way, and starts again. */
  restart(query: RowQuery = this.window.query): void {
    this.window.query = query;
    this.arrange();
    this.answering = this.arranging;
  }

  show(first: number, count: number): void {
    this.window.range = { first, count };
    this.send();
  }

  async select(change: SelectionChange): Promise<void> {
    (await this.whenAnswered()).select(change);
    this.send();
  }

  /** Resolves once the order is that of the latest query. */
  async whenAnswered(): Promise<TableWindow> {
    for (let awaited; awaited !== this.answering;) await (awaited = this.answering);
    return this.window;
  }

  send(): void {
    const page = this.window.page();
    if (page) this.post(page);
  }

  dispose(): void {
    this.work.abort();
    this.later.dispose();
  }

  private arrange(): void {
    this.dispose();
    const { signal } = (this.work = new AbortController());
    const started = performance.now();
    this.isOutdated = false;
    this.arranging = this.window
      .arrange(this.body(), signal)
      .catch((error: unknown) => {
        if (!signal.aborted && !isCancellation(error)) reportFailure(error);
      })
      .then(() => {
        if (signal.aborted) return;
        this.arranging = undefined;
        // The first rows must not wait.
        const time = this.window.shown.length === 0 ? 0 : performance.now() - started;
        this.pause = Math.max(SHORTEST_PAUSE_MS, 9 * time);
        this.send();
        if (this.isOutdated) this.onRowsChanged();
      });
  }
}
