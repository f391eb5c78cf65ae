import { isProofWhenGuessed } from '../../digests/candidates';
import { readPasted } from '../../digests/pasted';
import type { FileState } from '../../engine/results';
import { viewOfItem } from '../../present/panel/item';
import type { Table } from '../../present/panel/result';
import { contextOfRows } from '../../present/panel/table';
import { TableRows } from '../../present/panel/table-rows';
import type { ItemView, Row } from '../../present/panel/view';
import { Timer } from '../timer';
import { PanelItem } from './item';

/** Few enough that neither side spends long on one message. */
const ROWS_PER_MESSAGE = 1000;
/** Any other message, such as that a result is out of date, waits behind these. */
const MOST_MESSAGES_UNDER_WAY = 3;

/** A result with rows, which it sends to the webview in batches. */
export class TableItem extends PanelItem<Table> {
  readonly rows = new TableRows();
  private generation = 0;
  private sent = 0;
  private underWay = 0;
  private isHeldBack = false;
  /** The context that the rows were last brought up to date with, as JSON. */
  private context = '';
  private readonly sending = new Timer(() => this.sendSome());

  override view(): ItemView {
    return viewOfItem(this.result, this.freshness, this.outlet.display, this.rows);
  }

  add(row: Row): void {
    this.rows.add(row);
    this.sending.throttle(60);
    this.publishing.throttle(80);
  }

  replaceRows(rows: Row[]): void {
    this.rows.replace(rows);
    this.generation++;
    this.replay();
    this.publish();
  }

  override review(): void {
    this.context = '';
    super.review();
    if (this.updateRows()) this.publish();
  }

  /** The files that have this hash under a strong or stated algorithm. */
  namesWith(pastedText: string): string[] {
    const pasted = readPasted(pastedText);
    const candidates =
      'error' in pasted
        ? []
        : pasted.candidates.filter(({ algorithm }) => pasted.isStated || isProofWhenGuessed(algorithm));
    return this.rows.all
      .filter(({ digests }) => candidates.some(({ algorithm, digest }) => digests?.[algorithm.id] === digest))
      .map(({ name }) => name);
  }

  override replay(): void {
    this.sent = 0;
    this.sending.debounce(0);
  }

  override dispose(): void {
    super.dispose();
    this.sending.dispose();
    this.isHeldBack = false;
  }

  protected override onChange(): void {
    this.updateRows();
    super.onChange();
  }

  protected override *states(): Iterable<FileState> {
    yield* super.states();
    yield* this.rows.states();
  }

  /** Returns whether any row has changed. */
  private updateRows(): boolean {
    const context = contextOfRows(this.result, this.freshness);
    if (JSON.stringify(context) === this.context) return false;
    this.context = JSON.stringify(context);
    const first = this.rows.update(context);
    if (first === undefined) return false;
    this.sent = Math.min(this.sent, first);
    this.sending.debounce(0);
    return true;
  }

  private sendSome(): void {
    this.isHeldBack = this.underWay === MOST_MESSAGES_UNDER_WAY;
    if (this.isHeldBack) return;
    const rows = this.rows.all.slice(this.sent, this.sent + ROWS_PER_MESSAGE);
    this.outlet.post({ type: 'rows', id: this.result.id, generation: this.generation, from: this.sent, rows });
    this.sent += rows.length;
    this.underWay++;
    void this.outlet.whenDelivered().then(() => {
      this.underWay--;
      if (this.isHeldBack) this.sending.throttle(5);
    });
    if (this.sent < this.rows.all.length) this.sending.throttle(5);
  }
}
