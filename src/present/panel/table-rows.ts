// Holds a table's rows, both as they were originally found and with their current status.
import { t } from '@vscode/l10n';
import { formatCount, formatSize } from '../../common/text';
import type { FileState } from '../../engine/results';
import { CURRENT, type Freshness } from './result';
import type { PanelRow, RowStatus } from './view';

/**
 * The key of a row's `FileState`. A symbol is not serialized, so the state is neither sent nor saved. A `WeakMap` with
 * this many rows would slow down every garbage collection.
 */
const STATE = Symbol();
type RowWithState = PanelRow & { [STATE]?: FileState };

/** Attaches the file's state to the row, so that the row goes out of date when the file changes. */
export function attachFileState(row: PanelRow, state: FileState | undefined): PanelRow {
  return state ? Object.assign(row, { path: row.path ?? state.path, stamp: state.stamp, [STATE]: state }) : row;
}

/** Facts about the whole table that affect the status of each row. */
export interface RowContext extends Freshness {
  /** Whether the checksum file's signature means that its matches cannot be trusted. */
  readonly isDiscredited: boolean;
}

/** A source of rows that are created on demand. */
export interface RowSource {
  readonly length: number;
  /** Returns the row's original status, or `undefined` if there is no row at this index yet. */
  statusAt(index: number): RowStatus | undefined;
  /** Checks whether the row's file is unchanged. Returns `undefined` if the row does not depend on a file. */
  isCurrent(index: number): boolean | undefined;
  nameAt(index: number): string;
  algorithmAt(index: number): string | undefined;
  rowAt(index: number): PanelRow | undefined;
  /** Returns file states that together cover every folder that contains a row's file. */
  statesToWatch(): Iterable<FileState>;
  /** Checks the files that `statesToWatch` does not return for changes on disk. */
  compare(signal?: AbortSignal): Promise<void>;
}

/** The rows of a table. The rows of `source`, if there is one, come first and are followed by the other rows. */
export class TableRows {
  source: RowSource | undefined;
  /** The number of rows. It is less than `length` while the source has gaps. */
  total = 0;
  /** The algorithms of the rows' hashes. */
  readonly algorithms = new Set<string>();
  /** For a table of duplicates: the number of unchanged copies in each group, and the bytes that they waste. */
  groups = new Map<number, { copies: number; wasted: number }>();
  /** Increases whenever the rows are replaced, so that old indexes no longer refer to the same rows. */
  generation = 0;
  private storedRows: RowWithState[] = [];
  /** The rows with their original status. This is a different object in each generation. */
  original: Iterable<PanelRow> = this.storedRows;
  /** The current status of each row. */
  private statuses: (RowStatus | undefined)[] = [];
  private readonly counts = new Map<RowStatus, number>();
  private context: RowContext = { ...CURRENT, isDiscredited: false };

  /** One more than the highest index. */
  get length(): number {
    return this.statuses.length;
  }

  add(row: PanelRow): void {
    this.storedRows.push(row);
    this.statuses.push(undefined);
    this.refresh(this.length - 1, this.length);
  }

  replace(listed: PanelRow[], source?: RowSource): void {
    this.storedRows = listed;
    this.source = source;
    this.generation++;
    this.original = source ? { [Symbol.iterator]: () => originalRows(source, listed) } : listed;
    this.groups = groupsOf(listed);
    this.statuses = new Array<RowStatus | undefined>(listed.length + (source?.length ?? 0));
    this.total = 0;
    this.counts.clear();
    this.algorithms.clear();
    this.refresh(0, this.length);
  }

  /** Applies a new context and recomputes every status. Returns whether any row changed. */
  update(context: RowContext): boolean {
    const copiesBefore = countCopies(this.groups);
    this.context = context;
    if (this.groups.size > 0) this.groups = groupsOf(this.storedRows);
    return this.refresh(0, this.length) || countCopies(this.groups) !== copiesBefore;
  }

  /** Recomputes the statuses from `start` up to, but not including, `end`. Returns whether any status changed. */
  refresh(start: number, end: number): boolean {
    let hasChanged = false;
    for (let index = start; index < end; index++) {
      const old = this.statuses[index];
      const status = this.currentStatusAt(index);
      if (status === old || status === undefined) continue;
      if (old === undefined) this.registerNewRow(index);
      else this.counts.set(old, this.count(old) - 1);
      this.counts.set(status, (this.counts.get(status) ?? 0) + 1);
      this.statuses[index] = status;
      hasChanged = true;
    }
    return hasChanged;
  }

  count(...statuses: readonly RowStatus[]): number {
    return statuses.reduce((sum, status) => sum + (this.counts.get(status) ?? 0), 0);
  }

  statusAt(index: number): RowStatus | undefined {
    return this.statuses[index];
  }

  nameAt(index: number): string {
    return this.storedRowAt(index)?.name ?? this.source?.nameAt(index) ?? '';
  }

  groupAt(index: number): number | undefined {
    return this.storedRowAt(index)?.group;
  }

  /** Returns the row with its current status. */
  rowAt(index: number): PanelRow | undefined {
    const status = this.statuses[index];
    const row = status && (this.storedRowAt(index) ?? this.source?.rowAt(index));
    return row && this.withStatus(row, status);
  }

  firstWith(status: RowStatus): PanelRow | undefined {
    return this.rowAt(this.statuses.indexOf(status));
  }

  rowsAt(indexes: Iterable<number>): PanelRow[] {
    return Array.from(indexes).flatMap((index) => this.rowAt(index) ?? []);
  }

  *states(): Iterable<FileState> {
    for (const row of this.storedRows) if (row[STATE]) yield row[STATE];
    yield* this.source?.statesToWatch() ?? [];
  }

  private storedRowAt(index: number): RowWithState | undefined {
    const offset = index - (this.source?.length ?? 0);
    return offset < 0 ? undefined : this.storedRows[offset];
  }

  private registerNewRow(index: number): void {
    this.total++;
    const row = this.storedRowAt(index);
    const own = row ? undefined : this.source?.algorithmAt(index);
    if (own !== undefined) this.algorithms.add(own);
    for (const algorithm in row?.digests) this.algorithms.add(algorithm);
  }

  private currentStatusAt(index: number): RowStatus | undefined {
    const { isOutOfDate, haveKeysChanged, isUnproven, isDiscredited } = this.context;
    const row = this.storedRowAt(index);
    const status = row ? row.status : this.source?.statusAt(index);
    if (status === undefined) return undefined;
    const isCurrent = row ? row[STATE]?.isCurrent : this.source?.isCurrent(index);
    if (isCurrent === false) return 'changed';
    // The mismatch is out of date too, because the checksum file may have been corrected.
    if (isCurrent && isOutOfDate && status === 'mismatch') return 'changed';
    if (status === 'ok' && isDiscredited) return 'untrusted';
    if (['ok', 'same', 'undamaged'].includes(status) && (isOutOfDate || haveKeysChanged || isUnproven))
      return 'earlier';
    // Archive members have no file states of their own, so they go out of date with the whole table.
    if (status === 'hashed' && isOutOfDate) return 'earlier';
    return row?.group !== undefined && this.groups.get(row.group)?.copies === 1 ? 'unique' : status;
  }

  private withStatus(row: RowWithState, status: RowStatus): PanelRow {
    if (status === 'changed' && row[STATE]) return { ...row, status, digests: undefined, note: changeReason(row) };
    if (status === 'earlier' && row.status === 'hashed') return { ...row, status, digests: undefined };
    if (status === 'unique')
      return { ...row, status, note: t('The other copies of this file have been changed or deleted.') };
    const group = row.group === undefined ? undefined : this.groups.get(row.group);
    if (group)
      return { ...row, note: t('{0} copies, {1} wasted', formatCount(group.copies), formatSize(group.wasted)) };
    return status === row.status ? row : { ...row, status };
  }
}

export function* originalRows(source: RowSource, listed: readonly PanelRow[]): Generator<PanelRow> {
  for (let index = 0; index < source.length; index++) {
    const row = source.rowAt(index);
    if (row) yield row;
  }
  yield* listed;
}

function changeReason({ status, [STATE]: state }: RowWithState): string {
  if (state?.isCurrent) return t('A file that this result depends on has changed since it was checked.');
  return status === 'missing'
    ? t('The file was missing when it was checked, but it exists now.')
    : t('Changed or deleted since it was checked.');
}

function groupsOf(rows: readonly RowWithState[]): TableRows['groups'] {
  const groups: TableRows['groups'] = new Map();
  for (const { group, size = 0, [STATE]: state } of rows) {
    if (group === undefined) continue;
    const copies = (groups.get(group)?.copies ?? 0) + (state?.isCurrent === false ? 0 : 1);
    groups.set(group, { copies, wasted: size * Math.max(0, copies - 1) });
  }
  return groups;
}

function countCopies(groups: TableRows['groups']): number {
  return [...groups.values()].reduce((sum, { copies }) => sum + copies, 0);
}
