// The results for the entries of a checksum file, stored in columns. A file that simply matches, or is simply missing,
// needs one status byte. Its `Row` is created only on demand.
import { FileGroups } from '../../checksums/finding/file-groups';
import { EntryTable } from '../../checksums/reading/entry-table';
import { LazySequence } from '../../common/sequence';
import type { FileState } from '../../engine/results';
import { countFiles, filesOf, type StatusCounts, type Row, type Status } from './row';

/** The values of an entry's status byte. */
const PENDING = 0;
const MATCH = 1;
const MISSING = 2;
/** A match that is out of date. */
const CHANGED = 3;
const HAS_ROW = 4;
const LEFT_OUT = 5;

/** The states of the files that simply matched or were simply missing, by the indexes of their entries. */
export interface ResultStates {
  /** False as long as every state is current. */
  readonly hasChanges: boolean;
  /** Called when an entry has been stored as a match with a stamp, or as missing. */
  record(index: number): void;
  isCurrent(index: number): boolean;
  stateAt(index: number): FileState | undefined;
  /** Checks whether `path` is one of the files, or a folder above one. */
  concerns(path: string): boolean;
  /** Returns the state of one file in each folder. The folders in which a file was read come first. */
  oneInEachFolder(): FileState[];
  /** Checks the files on disk, and ends the states of those that have changed. */
  checkForChanges(signal?: AbortSignal): Promise<void>;
}

export interface ResultTableLayout {
  readonly entries: EntryTable;
  readonly files: FileGroups;
  readonly pathOf: (name: string) => string;
  /** The status to give a missing file. */
  readonly missingStatus: Status;
}

/**
 * The results of one checksum file. Iterating over it yields a row for each entry that has a result, in entry order.
 */
export class ResultTable extends LazySequence<Row> {
  /** Tracks changes to the files. Callers that keep the results on screen set this before any result is stored. */
  states: ResultStates | undefined;
  private marks: Uint8Array;
  private sizes: Float64Array;
  /** The stamps of the matching files, where the engine returned them. */
  private stamps: (string | undefined)[] | undefined;
  private details = new Map<number, Row>();

  constructor(readonly layout: ResultTableLayout) {
    super();
    this.marks = new Uint8Array(layout.entries.length);
    this.sizes = new Float64Array(layout.entries.length);
  }

  static of(rows: readonly Row[]): ResultTable {
    const entries = EntryTable.of(rows.map(({ entry }) => entry));
    const table = new ResultTable({
      entries,
      files: new FileGroups(rows.length),
      pathOf: String,
      missingStatus: 'missing',
    });
    rows.forEach((row, index) => table.setRow(index, row));
    return table;
  }

  /** The number of entries, whether or not they have a result. */
  get length(): number {
    return this.marks.length;
  }

  *[Symbol.iterator](): Generator<Row> {
    for (let index = 0; index < this.length; index++) {
      const row = this.rowAt(index);
      if (row) yield row;
    }
  }

  setMatch(index: number, size: number, stamp: string | undefined): void {
    this.marks[index] = MATCH;
    this.sizes[index] = size;
    if (stamp === undefined) return;
    (this.stamps ??= new Array<string | undefined>(this.length))[index] = stamp;
    this.states?.record(index);
  }

  setMissing(index: number): void {
    this.marks[index] = MISSING;
    this.states?.record(index);
  }

  setRow(index: number, row: Row): void {
    this.marks[index] = HAS_ROW;
    this.details.set(index, row);
  }

  /** Excludes an entry, so that it is neither checked nor counted. */
  leaveOut(index: number): void {
    this.marks[index] = LEFT_OUT;
    this.details.delete(index);
  }

  isPending(index: number): boolean {
    return this.marks[index] === PENDING;
  }

  statusAt(index: number): Status | undefined {
    switch (this.marks[index] ?? PENDING) {
      case MATCH:
        return 'ok';
      case MISSING:
        return this.layout.missingStatus;
      case CHANGED:
        return 'changed';
      case HAS_ROW:
        return this.details.get(index)?.status;
      default:
        return undefined;
    }
  }

  /** Returns the stored row of an entry that has more information than its status, or else `undefined`. */
  storedRowAt(index: number): Row | undefined {
    return this.marks[index] === HAS_ROW ? this.details.get(index) : undefined;
  }

  /** Returns the size of the entry's file, if it was read. */
  sizeAt(index: number): number | undefined {
    const mark = this.marks[index];
    return mark === MATCH || mark === CHANGED ? this.sizes[index] : this.storedRowAt(index)?.file?.size;
  }

  /** Returns the stamp that a file had when it simply matched. */
  stampAt(index: number): string | undefined {
    return this.stamps?.[index];
  }

  nameAt(index: number): string {
    return this.storedRowAt(index)?.name ?? this.layout.entries.nameAt(index);
  }

  lineAt(index: number): number {
    return this.layout.entries.lineAt(index);
  }

  isLeftOut(index: number): boolean {
    return this.marks[index] === LEFT_OUT;
  }

  pathAt(index: number): string {
    return this.storedRowAt(index)?.path ?? this.layout.pathOf(this.layout.entries.nameAt(index));
  }

  /** Returns the entry's row. Unless the row is stored, each call creates a new object. */
  rowAt(index: number): Row | undefined {
    const status = this.statusAt(index);
    if (status === undefined || this.marks[index] === HAS_ROW) return this.details.get(index);
    const entry = this.layout.entries.entryAt(index);
    const { name, algorithm, expected } = entry;
    const path = this.layout.pathOf(name);
    const size = this.sizeAt(index);
    const file =
      size === undefined
        ? undefined
        : {
            path,
            size,
            digests: { [algorithm.id]: expected },
            stamp: this.stampAt(index),
            state: this.states?.stateAt(index),
          };
    return { entry, name, path, status, algorithm, expected, file, note: undefined };
  }

  /** Returns the rows whose hashes start on the lines from `first` to `last`. */
  onLines(first: number, last = first): Row[] {
    const { entries } = this.layout;
    const rows: Row[] = [];
    for (let index = entries.firstFromLine(first); index < this.length && entries.lineAt(index) <= last; index++) {
      const row = this.rowAt(index);
      if (row) rows.push(row);
    }
    return rows;
  }

  /**
   * Returns the stored rows, in order. They include every row that has a note, or is neither a match nor a missing
   * file.
   */
  storedRows(): Row[] {
    return Array.from(this.storedRowIndexes(), (index) => this.details.get(index) as Row);
  }

  storedRowIndexes(): Uint32Array {
    return Uint32Array.from(this.details.keys()).sort();
  }

  /** Yields the indexes of the entries that have one of `statuses`. */
  *indexesWith(...statuses: readonly Status[]): Generator<number> {
    for (let index = 0; index < this.length; index++) {
      const status = this.statusAt(index);
      if (status !== undefined && statuses.includes(status)) yield index;
    }
  }

  /** Stores the rows that have a wanted status, so that each stays the same object and can be modified. */
  materializeRows(isWanted: (status: Status) => boolean): void {
    for (let index = 0; index < this.length; index++) {
      const status = this.statusAt(index);
      const row = status !== undefined && isWanted(status) ? this.rowAt(index) : undefined;
      if (row) this.setRow(index, row);
    }
  }

  /** Counts the files by status. A file that has no result yet counts as `held`. */
  counts(): StatusCounts {
    const { files, missingStatus: absent } = this.layout;
    const byMark = new Uint32Array(LEFT_OUT + 1);
    for (let index = 0; index < this.length; index++) {
      const mark = this.marks[index] ?? PENDING;
      if (!files.isRepeat(index)) byMark[mark] = (byMark[mark] ?? 0) + 1;
    }
    const plain = { held: byMark[PENDING] ?? 0, ok: byMark[MATCH] ?? 0, changed: byMark[CHANGED] ?? 0 };
    return countFiles(filesOf(this.details.values()), { ...plain, [absent]: byMark[MISSING] });
  }

  /** Returns a copy without the stored rows for which `isDropped` is true. */
  without(isDropped: (row: Row) => boolean): ResultTable {
    const copy = this.copy();
    for (const [index, row] of this.details) if (isDropped(row)) copy.leaveOut(index);
    return copy;
  }

  /** Returns a copy in which each out-of-date result has the status `changed`, or this table if none is out of date. */
  withStaleness(hasListChanged: boolean): ResultTable {
    let copy: ResultTable | undefined;
    for (const [index, row] of this.details) {
      const now = rowWithStaleness(row, hasListChanged);
      if (now !== row) (copy ??= this.copy()).setRow(index, now);
    }
    if (!hasListChanged && !this.states?.hasChanges) return copy ?? this;
    for (let index = 0; index < this.length; index++) {
      if (this.marks[index] === MATCH && isOutOfDate(hasListChanged, this.states?.isCurrent(index)))
        (copy ??= this.copy()).marks[index] = CHANGED;
    }
    return copy ?? this;
  }

  private copy(): ResultTable {
    const copy = new ResultTable(this.layout);
    copy.states = this.states;
    copy.marks = this.marks.slice();
    copy.sizes = this.sizes;
    copy.stamps = this.stamps;
    copy.details = new Map(this.details);
    return copy;
  }
}

/** Returns a copy with the status `changed` if the row's result is out of date, or else the row itself. */
export function rowWithStaleness(row: Row, hasListChanged: boolean): Row {
  const isStale = row.file !== undefined && isOutOfDate(hasListChanged, row.file.state?.isCurrent);
  return isStale ? { ...row, status: 'changed', note: undefined } : row;
}

/**
 * Checks whether the result of a file that was read is out of date. `isFileCurrent` is `undefined` if the file is not
 * watched.
 */
function isOutOfDate(hasListChanged: boolean, isFileCurrent: boolean | undefined): boolean {
  return hasListChanged || isFileCurrent === false;
}
