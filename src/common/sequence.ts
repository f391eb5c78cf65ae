/** A lazy sequence, with those methods of an array that need only one pass. */
export abstract class LazySequence<T> implements Iterable<T> {
  abstract [Symbol.iterator](): Iterator<T>;

  find(test: (item: T) => unknown): T | undefined {
    for (const item of this) if (test(item)) return item;
    return undefined;
  }

  some(test: (item: T) => unknown): boolean {
    return this.find(test) !== undefined;
  }

  every(test: (item: T) => unknown): boolean {
    return !this.some((item) => !test(item));
  }

  filter(test: (item: T) => unknown): T[] {
    const kept: T[] = [];
    for (const item of this) if (test(item)) kept.push(item);
    return kept;
  }

  map<Result>(convert: (item: T) => Result): Result[] {
    return Array.from(this, (item) => convert(item));
  }
}
