import { isProofWhenGuessed } from '../../digests/candidates';
import { readPasted } from '../../digests/pasted';
import type { Row, Table } from '../../webview/messages';
import { Timer } from '../timer';
import { newItem, PanelItem, type Outlet } from './item';

/** Few enough that neither side spends long on one message. */
const ROWS_PER_MESSAGE = 2000;

export class TableItem extends PanelItem<Table> {
  rows: Row[] = [];
  /** Set by a command that can do its work again. */
  rerun: (() => Promise<unknown>) | undefined;
  private sent = 0;
  private readonly sending = new Timer(() => {
    this.sendSome();
  });

  constructor(title: string, subtitle: string, purpose: Table['purpose'], outlet: Outlet) {
    super({ ...newItem(title, subtitle), kind: 'table', purpose, algorithms: [] }, outlet);
  }

  add(row: Row): void {
    this.rows.push(row);
    this.sending.throttle(60);
  }

  replaceRows(rows: Row[]): void {
    this.rows = rows;
    this.replay();
  }

  /** The files that have this digest under a strong or stated algorithm. */
  namesWith(pastedText: string): string[] {
    const pasted = readPasted(pastedText);
    const candidates =
      'error' in pasted
        ? []
        : pasted.candidates.filter(({ algorithm }) => pasted.isStated || isProofWhenGuessed(algorithm));
    return this.rows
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
  }

  private sendSome(): void {
    const rows = this.rows.slice(this.sent, this.sent + ROWS_PER_MESSAGE);
    this.outlet.post({ type: 'rows', id: this.state.id, from: this.sent, rows });
    this.sent += rows.length;
    if (this.sent < this.rows.length) this.sending.throttle(10);
  }
}
