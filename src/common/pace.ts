const LONGEST_TURN_MS = 6;

/** Lets a long loop give way to other work: `if (pacer.isDue()) await pacer.rest()`. */
export class Pacer {
  private turnStarted = performance.now();
  private calls = 0;

  constructor(private readonly signal?: AbortSignal) {}

  /** Looks at the clock only once in `stride` calls. */
  isDue(stride = 128): boolean {
    return ++this.calls % stride === 0 && performance.now() - this.turnStarted > LONGEST_TURN_MS;
  }

  async rest(): Promise<void> {
    await new Promise((resolve) => (typeof setImmediate === 'function' ? setImmediate(resolve) : setTimeout(resolve)));
    this.signal?.throwIfAborted();
    this.turnStarted = performance.now();
  }

  async each<T>(items: Iterable<T>, visit: (item: T) => void): Promise<void> {
    for (const item of items) {
      visit(item);
      if (this.isDue()) await this.rest();
    }
  }
}

/** Works through `items` in order with at most `limit` under way. Stops at the first failure. */
export async function eachLimited<T>(
  items: Iterable<T>,
  limit: number,
  work: (item: T) => Promise<void>,
): Promise<void> {
  const queue = items[Symbol.iterator]();
  let hasFailed = false;
  const worker = async (): Promise<void> => {
    try {
      for (let next = queue.next(); !next.done && !hasFailed; next = queue.next()) await work(next.value);
    } catch (error) {
      hasFailed = true;
      throw error;
    }
  };
  await Promise.all(Array.from({ length: limit }, worker));
}

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}
