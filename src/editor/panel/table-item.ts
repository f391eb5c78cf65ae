import { t } from '@vscode/l10n';
import { isProofWhenGuessed } from '../../digests/candidates';
import { readPasted } from '../../digests/pasted';
import type { FileState } from '../../engine/results';
import type { Row, Table } from '../../webview/messages';
import { Timer } from '../timer';
import { newItem, PanelItem, type Outlet } from './item';

/** Few enough that neither side spends long on one message. */
const ROWS_PER_MESSAGE = 1000;
/** Whatever else there is to say, such as that a pass is withdrawn, waits behind these. */
const MOST_MESSAGES_UNDER_WAY = 3;

/** As a symbol it is neither sent nor stored. A `WeakMap` of so many rows would slow every collection down. */
const STATE = Symbol();
type TiedRow = Row & { [STATE]?: FileState };

export class TableItem extends PanelItem<Table> {
  /** As they were found. */
  found: TiedRow[] = [];
  /** As they stand. */
  rows: Row[] = [];
  /** Set by a command that can do its work again. */
  rerun: (() => Promise<unknown>) | undefined;
  private sent = 0;
  private underWay = 0;
  private isHeldBack = false;
  private readonly sending = new Timer(() => {
    this.sendSome();
  });

  constructor(title: string, subtitle: string, purpose: Table['purpose'], outlet: Outlet) {
    super({ ...newItem(title, subtitle), kind: 'table', purpose, algorithms: [] }, outlet);
  }

  /** Ties the row to the state of the file that it tells of. */
  resting(row: Row, state: FileState | undefined): Row {
    return state ? Object.assign(row, { stamp: state.stamp, [STATE]: state }) : row;
  }

  add(row: Row): void {
    this.found.push(row);
    this.rows.push(this.asItStands(row));
    this.sending.throttle(60);
  }

  replaceRows(rows: Row[]): void {
    this.found = rows;
    this.rows = rows.map((row) => this.asItStands(row));
    this.replay();
  }

  override review(): void {
    super.review();
    const first = this.found.findIndex((row, index) => this.statusOf(row) !== this.rows[index]?.status);
    if (first < 0) return;
    this.rows = this.found.map((row) => this.asItStands(row));
    this.sent = Math.min(this.sent, first);
    this.sending.debounce(0);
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

  protected override *states(): Iterable<FileState> {
    yield* this.basis;
    for (const row of this.found) if (row[STATE]) yield row[STATE];
  }

  private statusOf({ status, [STATE]: state }: TiedRow): Row['status'] {
    const { isUnproven, isStale } = this.state;
    if (isUnproven || (!state && isStale)) return status === 'ok' || status === 'same' ? 'earlier' : status;
    return !state || (state.isCurrent && !isStale) ? status : 'changed';
  }

  private asItStands(row: TiedRow): Row {
    const [status, state] = [this.statusOf(row), row[STATE]];
    if (status === row.status) return row;
    if (status !== 'changed' || !state) return { ...row, status };
    const note = state.isCurrent
      ? t('The checksum file has changed since it was checked.')
      : t('Changed since it was checked.');
    return { ...row, status: 'changed', digests: undefined, note };
  }

  private sendSome(): void {
    this.isHeldBack = this.underWay === MOST_MESSAGES_UNDER_WAY;
    if (this.isHeldBack) return;
    const rows = this.rows.slice(this.sent, this.sent + ROWS_PER_MESSAGE);
    this.outlet.post({ type: 'rows', id: this.state.id, from: this.sent, rows });
    this.sent += rows.length;
    this.underWay++;
    void this.outlet.whenDelivered().then(() => {
      this.underWay--;
      if (this.isHeldBack) this.sending.throttle(5);
    });
    if (this.sent < this.rows.length) this.sending.throttle(5);
  }
}
