/** One pending call at most. */
export class Timer {
  private handle: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly action: () => void) {}

  get isPending(): boolean {
    return this.handle !== undefined;
  }

  /** Puts off a call that is already waiting. */
  debounce(milliseconds: number): void {
    this.dispose();
    this.throttle(milliseconds);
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
