// A table's rows as they were found, and with their current status.
import { t } from '@vscode/l10n';
import { formatCount, formatSize } from '../../common/text';
import type { FileState } from '../../engine/results';
import { CURRENT, type Freshness } from './result';
import type { Row, RowStatus } from './view';

/** As a symbol it is neither sent nor stored. A `WeakMap` of so many rows would slow every garbage collection down. */
const STATE = Symbol();
type TiedRow = Row & { [STATE]?: FileState };

/** Makes the row depend on the state of its file. */
export function tieToFile(row: Row, state: FileState | undefined): Row {
  return state ? Object.assign(row, { path: row.path ?? state.path, stamp: state.stamp, [STATE]: state }) : row;
}

/** What is true of the whole table, and so bears on each row. */
export interface RowContext extends Freshness {
  /** The checksum file's signature makes its matches worthless. */
  readonly isDiscredited: boolean;
}

/** Rows that are made only when they are asked for. */
export interface RowSource {
  readonly length: number;
  /** The status as it was found. It is `undefined` while there is no row at this index. */
  statusAt(index: number): RowStatus | undefined;
  /** It is `undefined` if the row depends on no file. */
  isCurrent(index: number): boolean | undefined;
  nameAt(index: number): string;
  algorithmAt(index: number): string | undefined;
  rowAt(index: number): Row | undefined;
  /** States in all the folders that the rows' files are in. */
  statesToWatch(): Iterable<FileState>;
  /** Looks at the files that are not among those. */
  compare(signal?: AbortSignal): Promise<void>;
}

/** The rows of `source`, if there is one, have the first indexes. */
export class TableRows {
  source: RowSource | undefined;
  /** The number of rows. While a source has gaps, it is less than `length`. */
  total = 0;
  /** The algorithms of the rows' hashes. */
  readonly algorithms = new Set<string>();
  /** For duplicates: the copies of each group that have not changed. */
  groups = new Map<number, { copies: number; wasted: number }>();
  /** Goes up when an index no longer means the same row. */
  generation = 0;
  private listed: TiedRow[] = [];
  /** The rows as they were found. It is another object in each generation. */
  found: Iterable<Row> = this.listed;
  /** The current status of each row. */
  private statuses: (RowStatus | undefined)[] = [];
  private readonly counts = new Map<RowStatus, number>();
  private context: RowContext = { ...CURRENT, isDiscredited: false };

  /** One more than the highest index. */
  get length(): number {
    return this.statuses.length;
  }

  add(row: Row): void {
    this.listed.push(row);
    this.statuses.push(undefined);
    this.refresh(this.length - 1, this.length);
  }

  replace(listed: Row[], source?: RowSource): void {
    this.listed = listed;
    this.source = source;
    this.generation++;
    this.found = source ? { [Symbol.iterator]: () => foundRows(source, listed) } : listed;
    this.groups = groupsOf(listed);
    this.statuses = new Array<RowStatus | undefined>(listed.length + (source?.length ?? 0));
    this.total = 0;
    this.counts.clear();
    this.algorithms.clear();
    this.refresh(0, this.length);
  }

  /** Returns whether any row is now different. */
  update(context: RowContext): boolean {
    const copiesBefore = countCopies(this.groups);
    this.context = context;
    if (this.groups.size > 0) this.groups = groupsOf(this.listed);
    return this.refresh(0, this.length) || countCopies(this.groups) !== copiesBefore;
  }

  /** Works out the statuses from `start` to just before `end` again. Returns whether any is now different. */
  refresh(start: number, end: number): boolean {
    let hasChanged = false;
    for (let index = start; index < end; index++) {
      const old = this.statuses[index];
      const status = this.currentStatusAt(index);
      if (status === old || status === undefined) continue;
      if (old === undefined) this.noteNewRow(index);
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
    return this.listedAt(index)?.name ?? this.source?.nameAt(index) ?? '';
  }

  groupAt(index: number): number | undefined {
    return this.listedAt(index)?.group;
  }

  /** The row with its current status. */
  rowAt(index: number): Row | undefined {
    const status = this.statuses[index];
    const row = status && (this.listedAt(index) ?? this.source?.rowAt(index));
    return row && this.withStatus(row, status);
  }

  firstWith(status: RowStatus): Row | undefined {
    return this.rowAt(this.statuses.indexOf(status));
  }

  rowsAt(indexes: Iterable<number>): Row[] {
    return Array.from(indexes).flatMap((index) => this.rowAt(index) ?? []);
  }

  *states(): Iterable<FileState> {
    for (const row of this.listed) if (row[STATE]) yield row[STATE];
    yield* this.source?.statesToWatch() ?? [];
  }

  private listedAt(index: number): TiedRow | undefined {
    const offset = index - (this.source?.length ?? 0);
    return offset < 0 ? undefined : this.listed[offset];
  }

  private noteNewRow(index: number): void {
    this.total++;
    const row = this.listedAt(index);
    const own = row ? undefined : this.source?.algorithmAt(index);
    if (own !== undefined) this.algorithms.add(own);
    for (const algorithm in row?.digests) this.algorithms.add(algorithm);
  }

  private currentStatusAt(index: number): RowStatus | undefined {
    const { isOutOfDate, haveKeysChanged, isUnproven, isDiscredited } = this.context;
    const row = this.listedAt(index);
    const status = row ? row.status : this.source?.statusAt(index);
    if (status === undefined) return undefined;
    const isCurrent = row ? row[STATE]?.isCurrent : this.source?.isCurrent(index);
    if (isCurrent === false) return 'changed';
    // The checksum file may have been corrected.
    if (isCurrent && isOutOfDate && status === 'mismatch') return 'changed';
    if (status === 'ok' && isDiscredited) return 'untrusted';
    if (['ok', 'same', 'undamaged'].includes(status) && (isOutOfDate || haveKeysChanged || isUnproven))
      return 'earlier';
    // The members of an archive have no states of their own.
    if (status === 'hashed' && isOutOfDate) return 'earlier';
    return row?.group !== undefined && this.groups.get(row.group)?.copies === 1 ? 'unique' : status;
  }

  private withStatus(row: TiedRow, status: RowStatus): Row {
    if (status === 'changed' && row[STATE]) return { ...row, status, digests: undefined, note: whyChanged(row) };
    if (status === 'earlier' && row.status === 'hashed') return { ...row, status, digests: undefined };
    if (status === 'unique') return { ...row, status, note: t('Its other copies have been changed or deleted.') };
    const group = row.group === undefined ? undefined : this.groups.get(row.group);
    if (group)
      return { ...row, note: t('{0} copies, {1} wasted', formatCount(group.copies), formatSize(group.wasted)) };
    return status === row.status ? row : { ...row, status };
  }
}

export function* foundRows(source: RowSource, listed: readonly Row[]): Generator<Row> {
  for (let index = 0; index < source.length; index++) {
    const row = source.rowAt(index);
    if (row) yield row;
  }
  yield* listed;
}

function whyChanged({ status, [STATE]: state }: TiedRow): string {
  if (state?.isCurrent) return t('A file that this result depends on has changed since it was checked.');
  return status === 'missing'
    ? t('It was missing, and has appeared since.')
    : t('Changed or deleted since it was checked.');
}

function groupsOf(rows: readonly TiedRow[]): TableRows['groups'] {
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
