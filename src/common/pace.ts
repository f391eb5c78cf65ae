const MAX_TURN_MS = 6;
/** How many finished results may wait for an earlier one, for each item that is in progress. */
const MAX_WAITING_RESULTS = 4;

/** Lets a long loop yield to the event loop: `if (pacer.isDue()) await pacer.rest()`. */
export class Pacer {
  /**
   * When the loop last yielded. It uses `Date`, because Node takes a millisecond or two to load `performance`, so the
   * clock may jump backwards.
   */
  private turnStarted = Date.now();
  private calls = 0;

  /** The pacer reads the clock only once in every `stride` calls. */
  constructor(
    private readonly signal?: AbortSignal,
    private readonly stride = 128,
  ) {}

  isDue(stride = this.stride): boolean {
    return ++this.calls % stride === 0 && Math.abs(Date.now() - this.turnStarted) > MAX_TURN_MS;
  }

  async pause(): Promise<void> {
    await yieldToEventLoop();
    this.signal?.throwIfAborted();
    this.turnStarted = Date.now();
  }

  async each<T>(items: Iterable<T>, visit: (item: T) => void): Promise<void> {
    for (const item of items) {
      visit(item);
      if (this.isDue()) await this.pause();
    }
  }
}

export function yieldToEventLoop(): Promise<void> {
  return new Promise((resolve) => (typeof setImmediate === 'function' ? setImmediate(resolve) : setTimeout(resolve)));
}

/** Runs `work` on each item in order, with at most `limit` running at once. Stops at the first failure. */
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

/**
 * Like `eachLimited`, but also passes the results to `take`, one at a time and in the order of the items. While one
 * item is slow, the others run only a limited distance ahead, so that results do not pile up in memory.
 */
export async function inOrder<T, Result>(
  items: Iterable<T>,
  limit: number,
  work: (item: T) => Promise<Result>,
  take: (result: Result) => Promise<void>,
): Promise<void> {
  const takings: Promise<void>[] = [];
  await eachLimited(items, limit, async (item) => {
    const working = work(item);
    const taking = Promise.all([working, takings.at(-1)]).then(([result]) => take(result));
    // A failure is reported below, or by the next item.
    taking.catch(() => undefined);
    const oldest = takings.push(taking) > MAX_WAITING_RESULTS * limit ? takings.shift() : undefined;
    await Promise.all([working, oldest]);
  });
  await takings.at(-1);
}

/** Lets several pieces of work run at the same time, and hands over their results in the order in which they began. */
export class ResultOrder {
  private previous: Promise<unknown> = Promise.resolve();

  /** Resolves when `work`, and all the work that was given before it, has ended. */
  inTurn<T>(work: Promise<T>): Promise<T> {
    const result = Promise.all([work, this.previous]).then(([value]) => value);
    this.previous = result.catch(() => undefined);
    return result;
  }
}

/** Runs one piece of work at a time, in the order given. A failure does not stop the later ones. */
export class SerialQueue {
  private last: Promise<unknown> = Promise.resolve();

  run<T>(work: () => Promise<T>): Promise<T> {
    const result = this.last.then(work);
    this.last = result.catch(() => undefined);
    return result;
  }
}

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}
