import type { BatchPrinter, ResultBatch } from '../rows/printing';
import type { FolderFiles } from './files';

const MAX_RESULTS_PER_PRINT = 4096;

/** Passes a folder's results to a printer in order, each as soon as all earlier results are known. */
export class FolderPrinter {
  private next = 0;
  private printing: Promise<void> = Promise.resolve();

  constructor(
    private readonly files: FolderFiles,
    private readonly printer: BatchPrinter,
  ) {}

  /** Prints up to the first file that has no result yet. With `isFinished`, prints all the remaining results. */
  print(isFinished: boolean): Promise<void> {
    return (this.printing = this.printing.then(async () => {
      for (let start = -1; start < this.next;) {
        start = this.next;
        const batches = this.take(Math.min(start + MAX_RESULTS_PER_PRINT, this.files.length), isFinished);
        if (batches.length > 0) await this.printer.print(batches);
      }
    }));
  }

  private take(end: number, isFinished: boolean): ResultBatch[] {
    const { files, printer } = this;
    const batches: (ResultBatch & { names: string[] })[] = [];
    for (; this.next < end; this.next++) {
      const status = files.statusAt(this.next);
      // A mismatch also waits until the end, because more may be added to its note.
      if (!isFinished && (status === undefined || status === 'mismatch')) break;
      if (status === undefined || !printer.isPrinted(status)) continue;
      const note = files.noteAt(this.next);
      const last = batches.at(-1);
      if (last?.status === status && last.note === note) last.names.push(files.nameAt(this.next));
      else batches.push({ status, note, names: [files.nameAt(this.next)] });
    }
    return batches;
  }
}
