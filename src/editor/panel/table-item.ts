import { isProofWhenGuessed } from '../../digests/candidates';
import { readPasted } from '../../digests/pasted';
import type { FileState } from '../../engine/results';
import { viewOfItem } from '../../present/panel/item';
import type { TableResult } from '../../present/panel/result';
import { bodyOfTable, contextOfRows } from '../../present/panel/table';
import { TableRows, type RowSource } from '../../present/panel/table-rows';
import { TableWindow } from '../../present/panel/table-window';
import type { ItemView, PanelRow } from '../../present/panel/view';
import { PanelItem } from './panel-item';
import { Pager } from './pager';

/** A panel item with rows. The webview receives only the visible rows. */
export class TableItem extends PanelItem<TableResult> {
  readonly rows = new TableRows();
  readonly pager = new Pager(
    new TableWindow(this.rows, this.result.purpose === 'verification'),
    () => bodyOfTable(this.result, this.rows),
    (page) => this.host.post({ type: 'rows', id: this.result.id, page }),
  );
  /** The context that was last applied to the rows, as JSON. */
  private context = '';

  override view(): ItemView {
    return viewOfItem(this.result, this.freshness, this.host.display, this.rows);
  }

  add(row: PanelRow): void {
    this.rows.add(row);
    this.onNewRows();
  }

  /** Refreshes the source's rows from `start` up to, but not including, `end`, after they have received results. */
  fill(start: number, end: number): void {
    if (this.rows.refresh(start, end)) this.onNewRows();
  }

  replaceRows(rows: PanelRow[], source?: RowSource): void {
    this.rows.replace(rows, source);
    this.pager.restart();
    this.publish();
  }

  override updateFreshness(): void {
    this.context = '';
    super.updateFreshness();
    if (this.updateRows()) this.publish();
  }

  override async checkForChanges(signal?: AbortSignal): Promise<void> {
    await this.rows.source?.compare(signal);
    await super.checkForChanges(signal);
  }

  /**
   * Returns the names of the files that have this hash. The algorithm must be strong, or be named in the pasted text.
   */
  namesWith(pastedText: string): string[] {
    const pasted = readPasted(pastedText);
    const candidates =
      'error' in pasted
        ? []
        : pasted.candidates.filter(({ algorithm }) => pasted.isStated || isProofWhenGuessed(algorithm));
    return this.rows
      .rowsAt(new Array(this.rows.length).keys())
      .filter(({ digests }) => candidates.some(({ algorithm, digest }) => digests?.[algorithm.id] === digest))
      .map(({ name }) => name);
  }

  override replay(): void {
    this.pager.restart();
  }

  override dispose(): void {
    super.dispose();
    this.pager.dispose();
  }

  /**
   * Also sorts the rows again, because the end of the work, the notes and the hash column all affect the visible rows.
   */
  protected override onChange(): void {
    this.updateRows();
    this.pager.restart();
    super.onChange();
  }

  protected override *states(): Iterable<FileState> {
    yield* super.states();
    yield* this.rows.states();
  }

  private onNewRows(): void {
    this.pager.onRowsChanged();
    this.publishing.throttle(80);
  }

  /** Applies the current context to the rows. Returns whether any row changed. */
  private updateRows(): boolean {
    const context = contextOfRows(this.result, this.freshness);
    if (JSON.stringify(context) === this.context) return false;
    this.context = JSON.stringify(context);
    if (!this.rows.update(context)) return false;
    // Show the new status of the visible rows immediately. They move to their new positions after sorting.
    this.pager.send();
    this.pager.onRowsChanged();
    return true;
  }
}
