import { t } from '@vscode/l10n';
import { isProofWhenGuessed } from '../../digests/candidates';
import { readPasted } from '../../digests/pasted';
import type { FileState } from '../../engine/engine';
import type { Row, Table } from '../../webview/messages';
import { Timer } from '../timer';
import { newItem, PanelItem, type Outlet } from './item';

/** Few enough that neither side spends long on one message. */
const ROWS_PER_MESSAGE = 2000;

export class TableItem extends PanelItem<Table> {
  /** As they were found. */
  found: Row[] = [];
  /** As they stand. */
  rows: Row[] = [];
  /** Set by a command that can do its work again. */
  rerun: (() => Promise<unknown>) | undefined;
  private readonly stateOf = new WeakMap<Row, FileState>();
  private sent = 0;
  private readonly sending = new Timer(() => {
    this.sendSome();
  });

  constructor(title: string, subtitle: string, purpose: Table['purpose'], outlet: Outlet) {
    super({ ...newItem(title, subtitle), kind: 'table', purpose, algorithms: [] }, outlet);
  }

  /** The row, tied to the state of the file that it tells of. */
  resting(row: Row, state: FileState | undefined): Row {
    if (!state) return row;
    const tied = { ...row, stamp: state.stamp };
    this.stateOf.set(tied, state);
    return tied;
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
    const first = this.found.findIndex((row, index) => this.asItStands(row).status !== this.rows[index]?.status);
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

  protected override states(): FileState[] {
    return [...this.basis, ...this.found.flatMap((row) => this.stateOf.get(row) ?? [])];
  }

  private asItStands(row: Row): Row {
    const state = this.stateOf.get(row);
    const isPass = row.status === 'ok' || row.status === 'same';
    if (this.state.isUnproven || (!state && this.state.isStale)) return isPass ? { ...row, status: 'earlier' } : row;
    if (!state || (state.isCurrent && !this.state.isStale)) return row;
    const note = state.isCurrent
      ? t('The checksum file has changed since it was checked.')
      : t('Changed since it was checked.');
    return { ...row, status: 'changed', digests: undefined, note };
  }

  private sendSome(): void {
    const rows = this.rows.slice(this.sent, this.sent + ROWS_PER_MESSAGE);
    this.outlet.post({ type: 'rows', id: this.state.id, from: this.sent, rows });
    this.sent += rows.length;
    if (this.sent < this.rows.length) this.sending.throttle(10);
  }
}
