// Sorting that yields to the event loop.
import type { Pacer } from './pace';

/** This many numbers can be sorted in a millisecond or two. */
const SORTED_AT_ONCE = 2048;

type Compare = (a: number, b: number) => number;

/**
 * Merges the numbers from `sorted.length` up to, but not including, `end` into `sorted`. Numbers that compare as equal
 * stay in ascending order.
 */
export async function sortIndexes(
  sorted: Uint32Array,
  end: number,
  compare: Compare,
  pacer: Pacer,
): Promise<Uint32Array> {
  const sortRange = async (from: number, to: number): Promise<Uint32Array> => {
    if (pacer.isDue(1)) await pacer.pause();
    if (to - from <= SORTED_AT_ONCE)
      return Uint32Array.from(Array.from({ length: to - from }, (_, at) => from + at).sort(compare));
    const middle = (from + to) >> 1;
    return merge(await sortRange(from, middle), await sortRange(middle, to), compare, pacer);
  };
  return sorted.length === end ? sorted : merge(sorted, await sortRange(sorted.length, end), compare, pacer);
}

async function merge(first: Uint32Array, second: Uint32Array, compare: Compare, pacer: Pacer): Promise<Uint32Array> {
  const merged = new Uint32Array(first.length + second.length);
  let left = 0;
  let right = 0;
  while (left < first.length && right < second.length) {
    const a = first[left] ?? 0;
    const b = second[right] ?? 0;
    const isFirst = compare(a, b) <= 0;
    merged[left + right] = isFirst ? a : b;
    if (isFirst) left++;
    else right++;
    if (pacer.isDue(1024)) await pacer.pause();
  }
  merged.set(first.subarray(left), left + right);
  merged.set(second.subarray(right), first.length + right);
  return merged;
}
