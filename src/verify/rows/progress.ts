/** Reports the fraction of the files that is done. A large file counts by the fraction of it that has been read. */
export class FileProgress {
  private done = 0;
  /** The number of files that each running request has finished. */
  private readonly inProgress = new Map<object, number>();

  constructor(
    private readonly total: number,
    private readonly report: ((fraction: number) => void) | undefined,
  ) {}

  /** Counts files as done. If `request` is given, they replace the partial progress that was shown for it. */
  add(files: number, request?: object): void {
    this.done += files;
    if (request) this.inProgress.delete(request);
    this.update();
  }

  show(request: object, files: number): void {
    this.inProgress.set(request, files);
    this.update();
  }

  private update(): void {
    if (!this.report) return;
    let files = this.done;
    for (const own of this.inProgress.values()) files += own;
    this.report(Math.min(1, files / this.total));
  }
}
