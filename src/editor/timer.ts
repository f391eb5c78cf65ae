/** Runs an action after a delay. At most one call is pending at a time. */
export class Timer {
  private handle: ReturnType<typeof setTimeout> | undefined;
  private postponed = 0;

  constructor(private readonly action: () => void) {}

  get isPending(): boolean {
    return this.handle !== undefined;
  }

  /** Schedules the action, replacing any pending call. */
  debounce(milliseconds: number): void {
    this.dispose();
    this.throttle(milliseconds);
  }

  /** A cheaper `debounce`, for a caller that may call it a hundred thousand times in a row with the same delay. */
  postpone(milliseconds: number): void {
    if (this.isPending && performance.now() - this.postponed < milliseconds / 10) return;
    this.postponed = performance.now();
    this.debounce(milliseconds);
  }

  /** Schedules the action, unless a call is already pending. */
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
