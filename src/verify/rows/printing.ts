// Passes the results to a printer in the order of the entries, each as soon as all earlier results are known.
import type { ResultTable } from './result-table';
import { groupByLine, isSameLineAndName, type Row, type Status } from './row';

const MAX_RESULTS_PER_PRINT = 4096;

/** Consecutive lines that have the same result. */
export interface ResultBatch extends Pick<Row, 'status' | 'note'> {
  readonly names: readonly string[];
}

export interface BatchPrinter {
  readonly isPrinted: (status: Status) => boolean;
  /**
   * Prints some results, and is called in order. Until the promise resolves, the verification runs only a little ahead.
   */
  readonly print: (batches: ResultBatch[]) => Promise<void>;
}

export class ResultPrinter {
  private next = 0;

  constructor(
    private readonly rows: ResultTable,
    private readonly printer: BatchPrinter,
  ) {}

  /**
   * Prints the results that can no longer change. A mismatch, and everything after it, waits until the end, because its
   * note may name any other file.
   */
  printWhatIsFinal(): Promise<void> {
    return this.printWhile((index) => !this.rows.isPending(index) && this.rows.statusAt(index) !== 'mismatch');
  }

  printTheRest(): Promise<void> {
    return this.printWhile(() => true);
  }

  private async printWhile(isReady: (index: number) => boolean): Promise<void> {
    for (let start = -1; start < this.next;) {
      start = this.next;
      const batches = this.take(Math.min(start + MAX_RESULTS_PER_PRINT, this.rows.length), isReady);
      if (batches.length > 0) await this.printer.print(batches);
    }
  }

  private take(end: number, isReady: (index: number) => boolean): ResultBatch[] {
    const { rows, printer } = this;
    const batches: ResultBatch[] = [];
    while (this.next < end && isReady(this.next)) {
      const first = this.next;
      const status = rows.statusAt(first);
      if (status === undefined) this.next++;
      else if (this.isPlain(first)) {
        while (this.next < end && this.isPlain(this.next) && rows.statusAt(this.next) === status) this.next++;
        if (printer.isPrinted(status))
          batches.push({ names: rows.layout.entries.names(first, this.next), status, note: undefined });
      } else {
        const line = this.rowsOfLineFrom(first);
        if (!line.every((_, offset) => isReady(first + offset))) break;
        for (const { row } of groupByLine(line))
          if (printer.isPrinted(row.status)) batches.push({ names: [row.name], status: row.status, note: row.note });
        this.next += line.length;
      }
    }
    return batches;
  }

  private isPlain(index: number): boolean {
    return !this.rows.storedRowAt(index) && this.rows.layout.files.isAlone(index);
  }

  private rowsOfLineFrom(first: number): Row[] {
    const line: Row[] = [];
    for (
      let row = this.rows.rowAt(first);
      row && isSameLineAndName(line[0] ?? row, row);
      row = this.rows.rowAt(first + line.length)
    )
      line.push(row);
    return line;
  }
}
