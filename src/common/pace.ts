const LONGEST_TURN_MS = 6;
/** Results that may wait for their turn, for each item under way. */
const MOST_HELD = 4;

/** Lets a long loop give way to other work: `if (pacer.isDue()) await pacer.rest()`. */
export class Pacer {
  /** Not by `performance`, which Node takes a millisecond or two to load. The clock may be set back meanwhile. */
  private turnStarted = Date.now();
  private calls = 0;

  /** It looks at the clock only once in `stride` calls. */
  constructor(
    private readonly signal?: AbortSignal,
    private readonly stride = 128,
  ) {}

  isDue(stride = this.stride): boolean {
    return ++this.calls % stride === 0 && Math.abs(Date.now() - this.turnStarted) > LONGEST_TURN_MS;
  }

  async rest(): Promise<void> {
    await giveWay();
    this.signal?.throwIfAborted();
    this.turnStarted = Date.now();
  }

  async each<T>(items: Iterable<T>, visit: (item: T) => void): Promise<void> {
    for (const item of items) {
      visit(item);
      if (this.isDue()) await this.rest();
    }
  }
}

export function giveWay(): Promise<void> {
  return new Promise((resolve) => (typeof setImmediate === 'function' ? setImmediate(resolve) : setTimeout(resolve)));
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

/**
 * As `eachLimited`, and then hands the results to `take` in the order of the items, one at a time. While one item holds
 * the others up, work goes on only so far, so that results do not pile up.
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
    // A failure is heard of below, or by the next item.
    taking.catch(() => undefined);
    const oldest = takings.push(taking) > MOST_HELD * limit ? takings.shift() : undefined;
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
