/** Reports the share of the files that is done, counting a large file by the share of it that has been read. */
export class FileProgress {
  private done = 0;
  /** By request, the number of files that it has done. */
  private readonly underWay = new Map<object, number>();

  constructor(
    private readonly total: number,
    private readonly report: ((fraction: number) => void) | undefined,
  ) {}

  /** Counts files as done. With `request`, they take the place of what was shown for that. */
  add(files: number, request?: object): void {
    this.done += files;
    if (request) this.underWay.delete(request);
    this.update();
  }

  show(request: object, files: number): void {
    this.underWay.set(request, files);
    this.update();
  }

  private update(): void {
    if (!this.report) return;
    let files = this.done;
    for (const own of this.underWay.values()) files += own;
    this.report(Math.min(1, files / this.total));
  }
}
