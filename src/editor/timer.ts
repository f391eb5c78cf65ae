/** One pending call at most. */
export class Timer {
  private handle: ReturnType<typeof setTimeout> | undefined;
  private postponed = 0;

  constructor(private readonly action: () => void) {}

  get isPending(): boolean {
    return this.handle !== undefined;
  }

  /** Puts off a call that is already waiting. */
  debounce(milliseconds: number): void {
    this.dispose();
    this.throttle(milliseconds);
  }

  /** As `debounce` with the same wait each time, for a caller that may come a hundred thousand times in a row. */
  postpone(milliseconds: number): void {
    if (this.isPending && performance.now() - this.postponed < milliseconds / 10) return;
    this.postponed = performance.now();
    this.debounce(milliseconds);
  }

  /** Leaves a call that is already waiting. */
  throttle(milliseconds: number): void {
    this.handle ??= setTimeout(() => {
      this.handle = undefined;
      this.action();
    }, milliseconds);
  }

  dispose(): void {
    clearTimeout(this.handle);
    this.handle = undefined;
  }
}
