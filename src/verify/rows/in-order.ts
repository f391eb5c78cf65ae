// Compares a checksum file's entries from top to bottom, and prints each result as soon as those above it are known. A file
// that simply matches, or simply is not there, takes one byte. Any other gets rows, and goes through the `Comparer`.
import { sampleOf } from '../../checksums/finding/base';
import type { Finder } from '../../checksums/finding/finder';
import { tidyName } from '../../checksums/finding/folders';
import { countOf, placeOf, type Folded, type FoldedEntries, type FoldedList } from '../../checksums/reading/folding';
import { itemAt } from '../../common/collections';
import { eachLimited, inOrder } from '../../common/pace';
import {
  ABSENT,
  BATCHES_AHEAD,
  batchSize,
  MATCHES,
  type BatchEngine,
  type Checked,
  type Table,
} from '../../engine/batches';
import { statIfPresent } from '../../engine/disk/disk';
import type { Backend } from '../../engine/engine';
import type { FileResult } from '../../engine/results';
import type { Results } from '../evidence';
import { Comparer, FileProgress, rowFor, type CompareOptions } from './comparer';
import { noteSwappedDigests } from './explain';
import { findingsAbout } from './notes';
import { actualOf, byLine, countFiles, isAbsent, isOfOneLine, type FileRows, type Row, type Status } from './row';

/** Consecutive lines that have the same result. */
export interface ResultBatch extends Pick<Row, 'status' | 'note'> {
  readonly names: readonly string[];
}

export interface Printer {
  /** The engine's quick way to check many files. */
  readonly engine: BatchEngine;
  readonly isPrinted: (status: Status) => boolean;
  /** For a caller that asks only whether all is well: after the first fault, the other files are left `held`. */
  readonly stopsAtFault: boolean;
  /** Called in order. Work runs only a little ahead until it resolves. */
  readonly print: (batches: ResultBatch[]) => Promise<void>;
}

/** What is known of an entry. Until then, it is 0. */
const [IS_OK, IS_ABSENT, HAS_ROW] = [1, 2, 3];

const NOT_FOUND = { code: 'notFound', message: 'No such file' } as const;

/** The places from the first up to the second. */
type Window = readonly [number, number];

export function compareInOrder(
  backend: Backend,
  finder: Finder,
  list: FoldedList,
  printer: Printer,
  options: CompareOptions,
): Promise<Results> {
  return new Pass(backend, printer, finder, list.entries, options).run(list);
}

class Pass {
  private readonly marks: Uint8Array;
  private readonly rows = new Map<number, Row>();
  /** By the place of its first row. */
  private readonly files = new Map<number, FileRows>();
  private readonly progress: FileProgress;
  private readonly comparer: Comparer;
  private printed = 0;
  private isStopped = false;
  /** By their marks. */
  private readonly printedCounts = new Uint32Array(HAS_ROW);

  constructor(
    private readonly backend: Backend,
    private readonly printer: Printer,
    private readonly finder: Finder,
    private readonly entries: FoldedEntries,
    private readonly options: CompareOptions,
  ) {
    this.marks = new Uint8Array(entries.length);
    const byName = new Map<string, FileRows>();
    for (const [place, { name }] of finder.shared) byName.set(name, this.giveRow(place, byName.get(name)));
    this.progress = new FileProgress(entries.length - this.rows.size + this.files.size, options.onProgress);
    this.comparer = new Comparer(backend, finder, options, this.progress);
  }

  async run(list: FoldedList): Promise<Results> {
    const { entries, finder, marks } = this;
    await inOrder(
      windowsOver(entries.length, () => this.isStopped),
      BATCHES_AHEAD,
      (window) => this.verify(window),
      (end) => this.printUpTo(end, false),
    );
    if (!this.isStopped) await this.noteSwaps();
    for (const [, end] of windowsOver(entries.length)) await this.printUpTo(end, true);

    const [ok, absent] = [this.printedCounts[IS_OK] ?? 0, this.printedCounts[IS_ABSENT] ?? 0];
    const held = marks.length - this.rows.size - ok - absent;
    const missing =
      absent + this.rows.size === 0
        ? []
        : this.sample(IS_ABSENT, (row, place) => this.files.has(place) && isAbsent(row.status));
    const read = (): string[] => this.sample(IS_OK, ({ file }) => file !== undefined);
    return {
      ...(await findingsAbout(list, finder, this.comparer, { missing, read }, this.options)),
      counts: countFiles(this.files.values(), { held, ok, [this.comparer.absent]: absent }),
      rows: [...this.rows].sort(([a], [b]) => a - b).map(([, row]) => row),
    };
  }

  private async verify([start, end]: Window): Promise<number> {
    const { entries, marks } = this;
    const algorithm = entries.algorithmAt(start);
    const [tables, firsts, others] = [[] as Table[], [] as number[], [] as FileRows[]];
    for (let from = start; from < end; from++) {
      const plainCount = marks.subarray(from, end).indexOf(HAS_ROW);
      const to = plainCount < 0 ? end : from + plainCount;
      for (const part of entries.between(from, to)) {
        const place = placeOf(part);
        const isQuick = entries.algorithmAt(place) === algorithm && !this.comparer.hasLearned;
        const table = isQuick ? this.tableOf(part) : undefined;
        if (table && (!this.finder.mayRefuse(table.text) || (await this.mayOpenAll(place, table.count)))) {
          tables.push(table);
          firsts.push(place);
        } else for (let index = 0; index < countOf(part); index++) others.push(this.giveRow(place + index));
      }
      const file = to < end ? this.files.get(to) : undefined;
      if (file) others.push(file);
      from = to;
    }
    const check = async (): Promise<void> => {
      const checked = await this.printer.engine.check(this.finder.base.folder, tables, algorithm.id, {
        signal: this.options.signal,
        onProgress:
          this.options.onProgress &&
          (({ filesDone, active }) =>
            this.progress.show(active.reduce((sum, file) => sum + file.bytesDone / file.size, filesDone))),
      });
      const doubtful = await this.mark(tables, firsts, checked);
      this.progress.add(checked.marks.length - doubtful.size);
      if (doubtful.size > 0) await this.comparer.compareBatch([...doubtful.keys()], doubtful);
    };
    await Promise.all([tables.length > 0 && check(), others.length > 0 && this.comparer.compareBatch(others)]);
    return end;
  }

  /** Returns `undefined` if a match of the digest would not prove all that the entry says, or if a name is not Unicode. */
  private tableOf(part: number | Folded): Table | undefined {
    const { entries, finder } = this;
    if (typeof part !== 'number' && finder.base.prefix === '') {
      const { text, starts, mould } = part;
      const lines = text.slice(starts[0], (starts.at(-1) ?? 0) - 1);
      return lines.isWellFormed()
        ? { text: lines, count: countOf(part), digest: mould.digest, name: mould.name }
        : undefined;
    }
    const place = placeOf(part);
    const paths = entries.namesBetween(place, place + countOf(part)).map((name) => finder.pathOf(name));
    if (entries.extrasAt(place) || paths.some((path) => path.includes('\n') || !path.isWellFormed())) return undefined;
    const text = paths.map((path, index) => entries.expectedAt(place + index) + path).join('\n');
    const { length } = entries.expectedAt(place);
    return { text, count: paths.length, digest: [0, length], name: [length, undefined] };
  }

  private async mayOpenAll(place: number, count: number): Promise<boolean> {
    let isAnyRefused = false;
    await eachLimited(this.entries.namesBetween(place, place + count), 32, async (name) => {
      if (await this.finder.refusalOf(this.finder.pathOf(name))) isAnyRefused = true;
    });
    return !(isAnyRefused as boolean);
  }

  /** `firsts` are the places of the tables. Returns the files of which there is more to say. */
  private async mark(
    tables: readonly Table[],
    firsts: readonly number[],
    checked: Checked,
  ): Promise<Map<FileRows, FileResult>> {
    const doubtful = new Map<FileRows, FileResult>();
    let offset = 0;
    for (const [number, { count }] of tables.entries()) {
      const [first, marks] = [itemAt(firsts, number), checked.marks.slice(offset, offset + count)];
      const names = marks === MATCHES.repeat(count) ? undefined : this.entries.namesBetween(first, first + count);
      if (!names) this.marks.fill(IS_OK, first, first + count);
      for (let index = 0; names && index < count; index++) {
        const place = first + index;
        const isAbsent =
          marks[index] === ABSENT &&
          (this.finder.absence.isSure(itemAt(names, index)) || (await this.isSimplyAbsent(place)));
        if (isAbsent || marks[index] === MATCHES) this.marks[place] = isAbsent ? IS_ABSENT : IS_OK;
        else {
          const file = this.giveRow(place);
          doubtful.set(file, checked.others.get(offset + index) ?? { path: itemAt(file, 0).path, error: NOT_FOUND });
        }
      }
      offset += count;
    }
    return doubtful;
  }

  private async isSimplyAbsent(place: number): Promise<boolean> {
    const entry = this.entries.entryAt(place);
    const finding = await this.finder.find(entry);
    return finding.kind === 'absent' && finding.note === undefined && tidyName(entry.name) === entry.name;
  }

  /** Adds it to `file`, if that has the entry's name. */
  private giveRow(place: number, file: FileRows = []): FileRows {
    const row = rowFor(this.finder, this.finder.shared.get(place) ?? this.entries.entryAt(place));
    if (file.push(row) === 1) this.files.set(place, file);
    this.rows.set(place, row);
    this.marks[place] = HAS_ROW;
    return file;
  }

  /** A mismatch and all below it wait for the end, since its note may name any file of the list. */
  private async printUpTo(end: number, areNotesFinal: boolean): Promise<void> {
    const { isPrinted, print } = this.printer;
    const lines: ResultBatch[] = [];
    while (this.printed < end) {
      const mark = this.marks[this.printed] ?? 0;
      if (mark !== HAS_ROW) {
        const status = mark === IS_OK ? 'ok' : mark === IS_ABSENT ? this.comparer.absent : 'held';
        const from = this.printed;
        this.notice(status);
        while (this.printed < end && this.marks[this.printed] === mark) this.printed++;
        this.printedCounts[mark] = (this.printedCounts[mark] ?? 0) + this.printed - from;
        if (isPrinted(status))
          lines.push({ names: this.entries.namesBetween(from, this.printed), status, note: undefined });
        continue;
      }
      const rows = this.rowsOfLineFrom(this.printed);
      for (const { status } of rows) this.notice(status);
      if (!areNotesFinal && rows.some(({ status }) => status === 'mismatch')) break;
      for (const { row } of byLine(rows)) if (isPrinted(row.status)) lines.push({ ...row, names: [row.name] });
      this.printed += rows.length;
    }
    if (lines.length > 0) await print(lines);
  }

  private notice(status: Status): void {
    if (this.printer.stopsAtFault && status !== 'ok' && status !== 'ignored') this.isStopped = true;
  }

  private rowsOfLineFrom(place: number): Row[] {
    const rows: Row[] = [];
    for (let row; (row = this.rows.get(place + rows.length)) && isOfOneLine(rows[0] ?? row, row);) rows.push(row);
    return rows;
  }

  /** Of the files without rows, only the last with each digest that a mismatch has or expects can matter. */
  private async noteSwaps(): Promise<void> {
    const mismatches = [...this.rows.values()].filter(({ status }) => status === 'mismatch');
    if (mismatches.length === 0) return;
    const sought = new Set(mismatches.flatMap((row) => [row.expected, actualOf(row)]));
    const last = new Map<string, number>();
    this.marks.forEach((mark, place) => {
      const expected = mark === HAS_ROW ? '' : this.entries.expectedAt(place);
      if (sought.has(expected)) last.set(`${mark} ${expected}`, place);
    });
    const rows = [...this.rows];
    for (const place of last.values()) {
      const row = rowFor(this.finder, this.entries.entryAt(place));
      const info = this.marks[place] === IS_OK ? await statIfPresent(this.backend.disk, row.path) : undefined;
      row.file = info && { path: row.path, size: info.size, digests: { [row.algorithm.id]: row.expected } };
      rows.push([place, row]);
    }
    await noteSwappedDigests(
      rows.sort(([a], [b]) => a - b).map(([, row]) => row),
      this.options.signal,
    );
  }

  private sample(mark: number, isRowWanted: (row: Row, place: number) => boolean): string[] {
    const places = new Uint32Array(this.marks.length);
    let count = 0;
    this.marks.forEach((own, place) => {
      const row = own === HAS_ROW ? this.rows.get(place) : undefined;
      if (row ? isRowWanted(row, place) : own === mark) places[count++] = place;
    });
    return sampleOf(places.subarray(0, count)).map((place) => this.entries.nameAt(place));
  }
}

function* windowsOver(length: number, isStopped = (): boolean => false): Generator<Window> {
  for (let [number, start] = [0, 0]; start < length && !isStopped(); number++)
    yield [start, (start = Math.min(start + batchSize(number), length))];
}
