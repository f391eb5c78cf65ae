// Compares all the entries of a checksum file with their files, one window of entries at a time. The engine checks the
// ordinary entries in bulk. Every other entry, and every file that does not simply match, goes through the `Comparer`.
import type { Finder } from '../../checksums/finding/finder';
import { tidyName } from '../../checksums/finding/folders';
import type { ChecksumList } from '../../checksums/reading/list';
import { itemAt, memoized } from '../../common/collections';
import { inOrder, Pacer, sleep } from '../../common/pace';
import { ABSENT, BATCHES_AHEAD, batchSize, MAX_BATCH_SIZE, MATCHES, type CheckedColumns } from '../../engine/batches';
import { notFound } from '../../engine/checking';
import type { Backend } from '../../engine/engine';
import { hasDigest, stampWhenRead, type HashResult } from '../../engine/results';
import type { EntryResults } from '../evidence';
import type { EntryTest, Sink } from '../request';
import { Comparer, type EntryCompareOptions } from './comparer';
import { rowFor } from './locator';
import { findingsAbout } from './notes';
import { ResultPrinter } from './printing';
import { FileProgress } from './progress';
import { ResultTable } from './result-table';
import type { FileRows, Row } from './row';
import { noteSwappedDigests } from './swaps';
import { divideWindow, type WindowCheckRequest, type EntryWindow } from './windows';

export type PassOptions = EntryCompareOptions &
  Pick<Sink, 'onResults' | 'printer' | 'startLine' | 'wantsRows' | 'isOneOfMany'>;

const LARGE_FILE_SIZE = 1 << 20;
/**
 * In a checksum file with more entries than this, the visible lines are checked and drawn before work on the others
 * begins.
 */
const MANY_ENTRIES = 5000;
const MAX_HEAD_START_MS = 300;
const DRAWING_MS = 100;

/** Returns an empty table for the results. If `isSelected` is given, the entries that it rejects are excluded. */
export function tableFor(
  { entries }: ChecksumList,
  finder: Finder,
  ignoresMissing: boolean,
  isSelected: EntryTest | undefined,
): ResultTable {
  const pathOf = (name: string): string => finder.pathOf(name);
  const table = new ResultTable({
    entries,
    files: finder.files,
    pathOf,
    missingStatus: ignoresMissing ? 'ignored' : 'missing',
  });
  if (!isSelected) return table;
  for (let index = 0; index < entries.length; index++) if (!isSelected(entries.entryAt(index))) table.leaveOut(index);
  return table;
}

/** Compares the entries with their files, and stores the results in `rows`. */
export function compareEntries(
  backend: Backend,
  finder: Finder,
  list: ChecksumList,
  rows: ResultTable,
  options: PassOptions,
): Promise<EntryResults> {
  return new Pass(backend, finder, list, rows, options).run();
}

class Pass {
  /** The files that the comparer is working on, and the indexes of their entries. */
  private readonly inProgress = new Map<FileRows, number[]>();
  private readonly progress: FileProgress;
  private readonly comparer: Comparer;
  private readonly pacer: Pacer;
  private hasFault = false;
  private readonly isUnsupported = memoized(async (id: string) => (await this.backend.engine.lacks([id])).length > 0);

  constructor(
    private readonly backend: Backend,
    private readonly finder: Finder,
    private readonly list: ChecksumList,
    private readonly rows: ResultTable,
    private readonly options: PassOptions,
  ) {
    this.progress = new FileProgress(rows.counts().held, options.onProgress);
    const comparing = {
      isDocument: list.isDocument,
      ...options,
      onFile: (file: FileRows) => {
        this.store(file);
      },
    };
    this.comparer = new Comparer(backend, finder, comparing, this.progress);
    this.pacer = new Pacer(options.signal);
  }

  async run(): Promise<EntryResults> {
    const { list, rows, options } = this;
    const printer = options.printer && new ResultPrinter(rows, options.printer);
    let inView: Promise<unknown> | undefined;
    const verify = async (window: EntryWindow): Promise<void> => {
      if (inView) await inView;
      const work = this.verify(window);
      if (options.startLine !== undefined && rows.length > MANY_ENTRIES) inView ??= whenShown(work);
      return work;
    };
    const windows = this.windows(list.entries.firstFromLine(options.startLine ?? 0));
    await inOrder(windows, BATCHES_AHEAD, verify, async () => printer?.printWhatIsFinal());
    // Do not look for swapped hashes in a store, where a file and its object are meant to have the same hash.
    if (!options.wantsOnlyVerdict && !list.embedding?.isStore) await noteSwappedDigests(rows, options.signal);
    await printer?.printTheRest();
    const counts = rows.counts();
    return { rows, counts, ...(await findingsAbout(list, this.finder, this.comparer, { rows, counts }, options)) };
  }

  /** Yields windows of entries from `first` to the end, and then from the start up to `first`. */
  private *windows(first: number): Generator<EntryWindow> {
    let number = 0;
    for (const { from, to } of [
      { from: first, to: this.rows.length },
      { from: 0, to: first },
    ]) {
      for (let start = from; start < to && !(this.hasFault && this.options.wantsOnlyVerdict);) {
        const end = Math.min(start + (this.options.isOneOfMany ? MAX_BATCH_SIZE : batchSize(number++)), to);
        yield { start, end };
        start = end;
      }
    }
  }

  private async verify(window: EntryWindow): Promise<void> {
    if (this.pacer.isDue(1)) await this.pacer.pause();
    const { request, others } = divideWindow(this.finder, this.rows, window);
    const isSent = await this.canCheckInBulk(request);
    const files = isSent ? others : others.concat(request.indexes.map((index) => [index]));
    await Promise.all([
      isSent && this.check(request, window),
      files.length > 0 && this.comparer.compareBatch(files.map((indexes) => this.createRows(indexes))),
    ]);
  }

  /**
   * Checks whether the engine can check these entries in bulk. If not, the comparer handles them, because it can try
   * other algorithms and explain why a file is refused.
   */
  private async canCheckInBulk({ indexes, tables, algorithm }: WindowCheckRequest): Promise<boolean> {
    const { finder, rows } = this;
    if (this.options.wantsRows) return false;
    if (indexes.length === 0 || this.comparer.hasLearned || (await this.isUnsupported(algorithm))) return false;
    if (!tables.some(({ text }) => finder.mayRefuse(text))) return true;
    return finder.mayOpenAll(indexes.map((index) => rows.nameAt(index)));
  }

  private async check(request: WindowCheckRequest, window: EntryWindow): Promise<void> {
    const { rows, options } = this;
    const early = new Set<number>();
    const earlyWork: Promise<void>[] = [];
    const onEarly = (line: number, result: HashResult): void => {
      const index = itemAt(request.indexes, line);
      if (result.error) return;
      if (hasDigest(result, request.algorithm, this.list.entries.expectedAt(index))) {
        early.add(line);
        rows.setMatch(index, result.size, stampWhenRead(result));
        options.onResults?.(index, index + 1);
        return;
      }
      // The comparer works best on many files at once, so only a large file, which took long to read, goes to it now.
      if (result.size < LARGE_FILE_SIZE) return;
      early.add(line);
      const work = this.compareKnown(new Map([[this.createRows([index]), result]]));
      // Avoid an unhandled rejection. A failure is reported below, where the work is awaited.
      work.catch(() => undefined);
      earlyWork.push(work);
    };
    const checked = await this.backend.engine.checkFiles(request, {
      signal: options.signal,
      withStamps: rows.states !== undefined,
      onProgress: options.onProgress && ((files) => this.progress.show(request, files - earlyWork.length)),
      onEarly: rows.states && onEarly,
    });
    const unresolved = await this.storeColumns(request, checked, early);
    options.onResults?.(window.start, window.end);
    this.progress.add(request.indexes.length - unresolved.size - earlyWork.length, request);
    await Promise.all([this.compareKnown(unresolved), ...earlyWork]);
  }

  /**
   * Stores the plain matches and missing files, except the lines in `early`. Returns the files that the comparer must
   * handle.
   */
  private async storeColumns(
    { indexes }: WindowCheckRequest,
    { marks, others, sizes, stamps }: CheckedColumns,
    early: ReadonlySet<number>,
  ): Promise<Map<FileRows, HashResult>> {
    const { rows, finder, pacer } = this;
    const unresolved = new Map<FileRows, HashResult>();
    let matches = 0;
    for (let line = 0; line < indexes.length; line++) {
      const index = itemAt(indexes, line);
      const mark = marks[line];
      if (mark === MATCHES) matches++;
      if (early.size > 0 && early.has(line)) continue;
      if (mark === MATCHES) rows.setMatch(index, itemAt(sizes, matches - 1), stamps[matches - 1]);
      else if (
        mark === ABSENT &&
        (finder.missingFiles.isCertainlyMissing(this.list.entries.nameAt(index)) || (await this.isSimplyMissing(index)))
      ) {
        rows.setMissing(index);
        this.hasFault ||= rows.layout.missingStatus !== 'ignored';
      } else unresolved.set(this.createRows([index]), others.get(line) ?? notFound(rows.pathAt(index)));
      if (pacer.isDue()) await pacer.pause();
    }
    return unresolved;
  }

  private async isSimplyMissing(index: number): Promise<boolean> {
    const entry = this.list.entries.entryAt(index);
    const finding = await this.finder.find(entry);
    return finding.kind === 'absent' && finding.note === undefined && tidyName(entry.name) === entry.name;
  }

  private async compareKnown(results: ReadonlyMap<FileRows, HashResult>): Promise<void> {
    if (results.size > 0) await this.comparer.compareBatch([...results.keys()], results);
  }

  /** Creates the rows of one file, for the comparer. */
  private createRows(indexes: number[]): FileRows {
    const file = indexes.map((index) => rowFor(this.finder, this.list.entries.entryAt(index)));
    this.inProgress.set(file, indexes);
    return file;
  }

  /** Stores a finished file's results. Its rows are kept only if they have information that the columns cannot hold. */
  private store(file: FileRows): void {
    const { rows, options } = this;
    const indexes = this.inProgress.get(file) ?? [];
    this.inProgress.delete(file);
    options.onFile?.(file);
    const isPlain = file.every((row) => this.isPlain(row) && row.status === file[0]?.status);
    file.forEach((row, at) => {
      const index = itemAt(indexes, at);
      if (!isPlain) rows.setRow(index, row);
      else if (row.file) rows.setMatch(index, row.file.size, stampWhenRead(row.file));
      else rows.setMissing(index);
      this.hasFault ||= row.status !== 'ok' && row.status !== 'ignored';
      options.onResults?.(index, index + 1);
    });
  }

  /** Checks whether the table could rebuild the same row from the entry and its status. */
  private isPlain(row: Row): boolean {
    const { entry, status, file } = row;
    const { states, layout } = this.rows;
    const pin = entry.extras?.pin;
    if (pin && (pin.text !== undefined || pin.choices.length + pin.repeats.length > 1)) return false;
    if (row.note !== undefined || row.isDoubtful || row.name !== entry.name || this.finder.hasNameCollision(entry))
      return false;
    if (row.path !== layout.pathOf(entry.name)) return false;
    if (status !== 'ok') return status === layout.missingStatus;
    const canKeepState = !file?.state || (states !== undefined && file.state.isCurrent);
    return canKeepState && row.algorithm === entry.algorithm && row.expected === entry.expected;
  }
}

/** Resolves when the results of `work` have had time to be drawn, or when `work` has taken too long. */
async function whenShown(work: Promise<void>): Promise<void> {
  await Promise.race([work.catch(() => undefined).then(() => sleep(DRAWING_MS)), sleep(MAX_HEAD_START_MS)]);
}
