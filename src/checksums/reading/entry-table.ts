// The entries of a checksum file, in columns. An entry is an object only while something is looking at it.
import { firstAtLeast, itemAt } from '../../common/collections';
import { Sequence } from '../../common/sequence';
import type { Algorithm } from '../../digests/catalogue';
import type { Slice } from '../../engine/batches';
import type { Lines, Stretch } from './lines';
import type { Entry, Span } from './entry';
import { PackedEntries } from './packed-entries';

/** Lines that differ from a model's only in the digest and the name, and whose name needs no unescaping. */
export interface Mould {
  /** The sources of patterns for what stands before and after the name. */
  readonly before: string;
  readonly after: string;
  /** What the name may not hold, as it would stand in a class of characters. */
  readonly forbidden: string;
  /** Where the digest and the name are, as `slice` takes it. */
  readonly digest: Slice;
  readonly name: Slice;
}

/** The `count` lines after a model's, which are entries just like it. */
export interface UniformLines {
  readonly count: number;
  readonly mould: Mould;
  readonly lines: Lines;
}

/** Consecutive lines of a run. `index` is the index of the first one's entry. */
export interface Folded extends Stretch {
  readonly index: number;
  readonly mould: Mould;
}

/** An entry that is stored by itself, and the lines after it that differ from it only in the name and the digest. */
export interface Segment {
  readonly entry: Entry;
  readonly run?: UniformLines | undefined;
}

/** The entries are in the order of their lines, and are quickest to ask for in that order. */
export class EntryTable extends Sequence<Entry> {
  length = 0;
  private readonly stored: PackedEntries;
  /** The index of each stored entry. */
  private readonly starts: number[] = [];
  /** By the number of the stored entry that they follow. */
  private readonly runs = new Map<number, UniformLines>();
  /** The segment that was last asked about. */
  private current: (Segment & { readonly number: number; readonly start: number; readonly end: number }) | undefined;

  /** `lines` is the text that the entries were read from. Without it they are kept as objects. */
  constructor(lines?: Lines) {
    super();
    this.stored = new PackedEntries(lines);
  }

  static of(entries: Iterable<Entry>): EntryTable {
    const table = new EntryTable();
    for (const entry of entries) table.push({ entry });
    return table;
  }

  push({ entry, run }: Segment): void {
    if (run) this.runs.set(this.stored.length, run);
    this.stored.push(entry);
    this.starts.push(this.length);
    this.length += 1 + (run?.count ?? 0);
  }

  *[Symbol.iterator](): Generator<Entry> {
    for (let index = 0; index < this.length; index++) yield this.entryAt(index);
  }

  *segments(): Generator<Segment> {
    for (let number = 0; number < this.stored.length; number++)
      yield { entry: this.stored.at(number), run: this.runs.get(number) };
  }

  /** As `some`, for a test that looks at neither the name, the digest nor the position. It skips the lines of runs. */
  hasKind(test: (entry: Entry) => unknown): boolean {
    for (const { entry } of this.segments()) if (test(entry)) return true;
    return false;
  }

  /** The entries from one index up to another: a stored entry as its index, and the others as their lines. */
  *between(from: number, to: number): Generator<number | Folded> {
    for (let index = from; index < to;) {
      const { entry, run, start, end } = this.seek(index);
      if (!run || index === start) yield index++;
      else {
        const line = entry.firstLine + index - start;
        const stretch = run.lines.stretch(line, line + Math.min(to, end) - index);
        yield { index, mould: run.mould, ...stretch };
        index += stretch.starts.length - 1;
      }
    }
  }

  /** All names, some at a time. Those of one group have the same `extras`. */
  *groups(): Generator<{ names: string[]; extras: Entry['extras'] }> {
    for (const part of this.between(0, this.length)) {
      const index = indexOf(part);
      yield { names: this.names(index, index + countOf(part)), extras: this.extrasAt(index) };
    }
  }

  names(from = 0, to = this.length): string[] {
    const names: string[] = [];
    for (const part of this.between(from, to)) {
      if (typeof part === 'number') names.push(this.nameAt(part));
      else eachName(part, (text, start, end) => names.push(text.slice(start, end)));
    }
    return names;
  }

  /** The entries whose names pass the test. */
  named(test: (name: string) => boolean): Entry[] {
    const entries: Entry[] = [];
    for (let index = 0; index < this.length; index++) if (test(this.nameAt(index))) entries.push(this.entryAt(index));
    return entries;
  }

  slice(from: number, to: number): Entry[] {
    const start = Math.max(from, 0);
    return Array.from({ length: Math.min(to, this.length) - start }, (_, offset) => this.entryAt(start + offset));
  }

  nameAt(index: number): string {
    const { entry, run, start } = this.seek(index);
    return run && index > start ? this.cut(index, run.mould.name) : entry.name;
  }

  expectedAt(index: number): string {
    const { entry, run, start } = this.seek(index);
    return run && index > start ? this.cut(index, run.mould.digest).toLowerCase() : entry.expected;
  }

  algorithmAt(index: number): Algorithm {
    return this.seek(index).entry.algorithm;
  }

  extrasAt(index: number): Entry['extras'] {
    return this.seek(index).entry.extras;
  }

  /** The line on which the entry's digest starts. */
  lineAt(index: number): number {
    const { entry, start } = this.seek(index);
    return entry.digestSpan.line + index - start;
  }

  /** The index of the first entry whose digest is on this line or below it. */
  firstFromLine(line: number): number {
    let low = 0;
    for (let high = this.length; low < high;) {
      const middle = (low + high) >> 1;
      if (this.lineAt(middle) < line) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Two calls may give different objects for one entry. */
  entryAt(index: number): Entry {
    const { entry, run, start } = this.seek(index);
    if (!run || index === start) return entry;
    const line = entry.firstLine + index - start;
    const text = run.lines.at(line) ?? '';
    const digestSpan = spanOf(run.mould.digest, line, text.length);
    const nameSpan = spanOf(run.mould.name, line, text.length);
    const written = text.slice(digestSpan.start, digestSpan.end);
    return {
      name: text.slice(nameSpan.start, nameSpan.end),
      algorithm: entry.algorithm,
      expected: written.toLowerCase(),
      isStated: entry.isStated,
      written,
      digestSpan,
      nameSpan,
      firstLine: line,
      lastLine: line,
      spelling: entry.spelling,
      extras: undefined,
    };
  }

  private cut(index: number, slice: Slice): string {
    const { entry, run, start } = this.seek(index);
    return (run?.lines.at(entry.firstLine + index - start) ?? '').slice(slice[0], slice[1]);
  }

  private seek(index: number): NonNullable<EntryTable['current']> {
    const { current, starts } = this;
    if (current && index >= current.start && index < current.end) return current;
    if (index >= this.length) throw new RangeError(`No entry at ${index}`);
    const number = index === current?.end ? current.number + 1 : firstAtLeast(starts, index + 1, Number) - 1;
    const start = itemAt(starts, number);
    const run = this.runs.get(number);
    return (this.current = { entry: this.stored.at(number), run, number, start, end: start + 1 + (run?.count ?? 0) });
  }
}

export function indexOf(part: number | Folded): number {
  return typeof part === 'number' ? part : part.index;
}

export function countOf(part: number | Folded): number {
  return typeof part === 'number' ? 1 : part.starts.length - 1;
}

/** Gives each name as a part of a longer text, since to cut it out can cost more than what is done with it. */
export function eachName(
  { text, starts, mould }: Folded,
  visit: (text: string, start: number, end: number) => void,
): void {
  const [before, after = 0] = mould.name;
  for (let index = 0; index < starts.length - 1; index++)
    visit(text, (starts[index] ?? 0) + before, (starts[index + 1] ?? 0) - 1 + after);
}

function spanOf(slice: Slice, line: number, length: number): Span {
  const start = slice[0];
  const end = slice[1] ?? length;
  return { line, start: start < 0 ? length + start : start, end: end < 0 ? length + end : end };
}
