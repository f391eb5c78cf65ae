import { isProofWhenGuessed } from '../../digests/candidates';
import { readPasted } from '../../digests/pasted';
import type { FileState } from '../../engine/results';
import { viewOfItem } from '../../present/panel/item';
import type { Table } from '../../present/panel/result';
import { bodyOfTable, contextOfRows } from '../../present/panel/table';
import { TableRows, type RowSource } from '../../present/panel/table-rows';
import { TableWindow } from '../../present/panel/table-window';
import type { ItemView, Row } from '../../present/panel/view';
import { PanelItem } from './item';
import { Pager } from './pager';

/** A result with rows. The webview has only those that are in view. */
export class TableItem extends PanelItem<Table> {
  readonly rows = new TableRows();
  readonly pager = new Pager(
    new TableWindow(this.rows, this.result.purpose === 'verification'),
    () => bodyOfTable(this.result, this.rows),
    (page) => this.outlet.post({ type: 'rows', id: this.result.id, page }),
  );
  /** The context that the rows were last brought up to date with, as JSON. */
  private context = '';

  override view(): ItemView {
    return viewOfItem(this.result, this.freshness, this.outlet.display, this.rows);
  }

  add(row: Row): void {
    this.rows.add(row);
    this.onNewRows();
  }

  /** Some rows of the source, from `start` to just before `end`, have got their results. */
  fill(start: number, end: number): void {
    if (this.rows.refresh(start, end)) this.onNewRows();
  }

  replaceRows(rows: Row[], source?: RowSource): void {
    this.rows.replace(rows, source);
    this.pager.restart();
    this.publish();
  }

  override review(): void {
    this.context = '';
    super.review();
    if (this.updateRows()) this.publish();
  }

  override async compare(signal?: AbortSignal): Promise<void> {
    await this.rows.source?.compare(signal);
    await super.compare(signal);
  }

  /** The files that have this hash under a strong or stated algorithm. */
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

  /** The end of the work, the notes and the hash column all bear on the rows in view. */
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

  /** Returns whether any row has changed. */
  private updateRows(): boolean {
    const context = contextOfRows(this.result, this.freshness);
    if (JSON.stringify(context) === this.context) return false;
    this.context = JSON.stringify(context);
    if (!this.rows.update(context)) return false;
    // The rows in view show their new status at once, and move to their new positions afterwards.
    this.pager.send();
    this.pager.onRowsChanged();
    return true;
  }
}
