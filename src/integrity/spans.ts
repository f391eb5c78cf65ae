import type { Span } from '../engine/trees';

export function totalLength(spans: readonly Span[]): number {
  return spans.reduce((sum, { start, end }) => sum + end - start, 0);
}

/** Returns the spans in order, with overlapping and adjacent spans joined. */
export function mergeSpans(spans: readonly Span[]): Span[] {
  const result: Span[] = [];
  for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
    const last = result.at(-1);
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else if (start < end) result.push({ start, end });
  }
  return result;
}

/** Returns the parts of `spans` that are not in `removed`. Both arrays must be sorted and free of overlaps. */
export function subtractSpans(spans: readonly Span[], removed: readonly Span[]): Span[] {
  const result: Span[] = [];
  let next = 0;
  for (const span of spans) {
    let start = span.start;
    for (let hole; (hole = removed[next]) && hole.start < span.end; next++) {
      if (hole.start > start) result.push({ start, end: hole.start });
      start = Math.max(start, hole.end);
      if (hole.end > span.end) break;
    }
    if (start < span.end) result.push({ start, end: span.end });
  }
  return result;
}
