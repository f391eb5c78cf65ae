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

export class TableRows {
  found: TiedRow[] = [];
  /** The same rows with their current status. */
  all: Row[] = [];
  readonly counts = new Map<RowStatus, number>();
  /** The algorithms of the rows' hashes. */
  readonly algorithms = new Set<string>();
  /** For duplicates: the copies of each group that have not changed. */
  groups = new Map<number, { copies: number; wasted: number }>();
  private context: RowContext = { ...CURRENT, isDiscredited: false };

  add(row: Row): void {
    this.found.push(row);
    this.append(row);
  }

  replace(rows: Row[]): void {
    this.found = rows;
    this.groups = groupsOf(rows);
    this.rebuild();
  }

  /** Returns the index of the first row that is now different, if any is. */
  update(context: RowContext): number | undefined {
    const copiesBefore = countCopies(this.groups);
    this.context = context;
    if (this.groups.size > 0) this.groups = groupsOf(this.found);
    const first =
      countCopies(this.groups) === copiesBefore
        ? this.found.findIndex((row, index) => this.statusOf(row) !== this.all[index]?.status)
        : 0;
    if (first < 0) return undefined;
    this.rebuild();
    return first;
  }

  count(...statuses: readonly RowStatus[]): number {
    return statuses.reduce((sum, status) => sum + (this.counts.get(status) ?? 0), 0);
  }

  *states(): Iterable<FileState> {
    for (const row of this.found) if (row[STATE]) yield row[STATE];
  }

  private rebuild(): void {
    this.all = [];
    this.counts.clear();
    this.algorithms.clear();
    for (const row of this.found) this.append(row);
  }

  private append(found: TiedRow): void {
    const row = this.asOfNow(found);
    this.all.push(row);
    this.counts.set(row.status, (this.counts.get(row.status) ?? 0) + 1);
    for (const algorithm in row.digests) this.algorithms.add(algorithm);
  }

  private statusOf({ status, group, [STATE]: state }: TiedRow): RowStatus {
    const { isOutOfDate, haveKeysChanged, isUnproven, isDiscredited } = this.context;
    if (state?.isCurrent === false) return 'changed';
    // The checksum file may have been corrected.
    if (state && isOutOfDate && status === 'mismatch') return 'changed';
    if (status === 'ok' && isDiscredited) return 'untrusted';
    if ((status === 'ok' || status === 'same') && (isOutOfDate || haveKeysChanged || isUnproven)) return 'earlier';
    return group !== undefined && this.groups.get(group)?.copies === 1 ? 'unique' : status;
  }

  private asOfNow(row: TiedRow): Row {
    const status = this.statusOf(row);
    if (status === 'changed' && row[STATE]) return { ...row, status, digests: undefined, note: whyChanged(row) };
    if (status === 'unique') return { ...row, status, note: t('Its other copies have been changed or deleted.') };
    const group = row.group === undefined ? undefined : this.groups.get(row.group);
    if (group)
      return { ...row, note: t('{0} copies, {1} wasted', formatCount(group.copies), formatSize(group.wasted)) };
    return status === row.status ? row : { ...row, status };
  }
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
