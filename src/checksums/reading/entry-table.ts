// Stores the entries of a checksum file in columns. An `Entry` object is created only when one is requested.
import { firstAtLeast, itemAt } from '../../common/collections';
import { LazySequence } from '../../common/sequence';
import type { Algorithm } from '../../digests/catalogue';
import type { Slice } from '../../engine/batches';
import type { Lines, LineBlockView } from './lines';
import type { Entry, TextSpan } from './entry';
import { PackedEntries } from './packed-entries';

/**
 * A template for lines that differ from a model line only in the digest and the name, and whose names need no
 * unescaping.
 */
export interface LineTemplate {
  /** The regular expression sources for the text before and after the name. */
  readonly before: string;
  readonly after: string;
  /** The characters that the name must not contain, in the syntax of a character class. */
  readonly forbidden: string;
  /** The positions of the digest and the name in a line, as arguments for `slice`. */
  readonly digest: Slice;
  readonly name: Slice;
}

/** A run: the `count` lines after a model line, which are entries with the same template. */
export interface LineRun {
  readonly count: number;
  readonly template: LineTemplate;
  readonly lines: Lines;
}

/** Consecutive lines of a run. `index` is the entry index of the first line. */
export interface RunLines extends LineBlockView {
  readonly index: number;
  readonly template: LineTemplate;
}

/** An individually stored entry, and the following lines that differ from it only in the name and the digest. */
export interface EntrySegment {
  readonly entry: Entry;
  readonly run?: LineRun | undefined;
}

/** The entries of a checksum file, in line order. Access is fastest in that order. */
export class EntryTable extends LazySequence<Entry> {
  length = 0;
  private readonly stored: PackedEntries;
  /** The entry index of each stored entry. */
  private readonly starts: number[] = [];
  /** The runs, keyed by the number of the stored entry that each one follows. */
  private readonly runs = new Map<number, LineRun>();
  /** The most recently accessed segment. */
  private current:
    (EntrySegment & { readonly number: number; readonly start: number; readonly end: number }) | undefined;

  /** `lines` is the text that the entries were read from. Without it, the entries are kept as objects. */
  constructor(lines?: Lines) {
    super();
    this.stored = new PackedEntries(lines);
  }

  static of(entries: Iterable<Entry>): EntryTable {
    const table = new EntryTable();
    for (const entry of entries) table.push({ entry });
    return table;
  }

  push({ entry, run }: EntrySegment): void {
    if (run) this.runs.set(this.stored.length, run);
    this.stored.push(entry);
    this.starts.push(this.length);
    this.length += 1 + (run?.count ?? 0);
  }

  *[Symbol.iterator](): Generator<Entry> {
    for (let index = 0; index < this.length; index++) yield this.entryAt(index);
  }

  *segments(): Generator<EntrySegment> {
    for (let number = 0; number < this.stored.length; number++)
      yield { entry: this.stored.at(number), run: this.runs.get(number) };
  }

  /** Like `some`, but skips the lines of runs. `test` must not depend on the name, the digest or the position. */
  someSegment(test: (entry: Entry) => unknown): boolean {
    for (const { entry } of this.segments()) if (test(entry)) return true;
    return false;
  }

  /**
   * Yields the entries from index `from` up to `to`: a stored entry as its index, and the entries of a run as blocks of
   * lines.
   */
  *between(from: number, to: number): Generator<number | RunLines> {
    for (let index = from; index < to;) {
      const { entry, run, start, end } = this.seek(index);
      if (!run || index === start) yield index++;
      else {
        const line = entry.firstLine + index - start;
        const stretch = run.lines.view(line, line + Math.min(to, end) - index);
        yield { index, template: run.template, ...stretch };
        index += stretch.starts.length - 1;
      }
    }
  }

  /** Yields all names in groups. The names in one group have the same `extras`. */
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

  /** Returns the entries whose names pass the test. */
  filterByName(test: (name: string) => boolean): Entry[] {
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
    return run && index > start ? this.sliceLine(index, run.template.name) : entry.name;
  }

  expectedAt(index: number): string {
    const { entry, run, start } = this.seek(index);
    return run && index > start ? this.sliceLine(index, run.template.digest).toLowerCase() : entry.expected;
  }

  algorithmAt(index: number): Algorithm {
    return this.seek(index).entry.algorithm;
  }

  extrasAt(index: number): Entry['extras'] {
    return this.seek(index).entry.extras;
  }

  /** Returns the line on which the entry's digest starts. */
  lineAt(index: number): number {
    const { entry, start } = this.seek(index);
    return entry.digestSpan.line + index - start;
  }

  /** Returns the index of the first entry whose digest is on or below this line. */
  firstFromLine(line: number): number {
    let low = 0;
    for (let high = this.length; low < high;) {
      const middle = (low + high) >> 1;
      if (this.lineAt(middle) < line) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Returns the entry at an index. Two calls may return different objects for the same entry. */
  entryAt(index: number): Entry {
    const { entry, run, start } = this.seek(index);
    if (!run || index === start) return entry;
    const line = entry.firstLine + index - start;
    const text = run.lines.at(line) ?? '';
    const digestSpan = spanOf(run.template.digest, line, text.length);
    const nameSpan = spanOf(run.template.name, line, text.length);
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
      nameCodec: entry.nameCodec,
      extras: undefined,
    };
  }

  private sliceLine(index: number, slice: Slice): string {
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

export function indexOf(part: number | RunLines): number {
  return typeof part === 'number' ? part : part.index;
}

export function countOf(part: number | RunLines): number {
  return typeof part === 'number' ? 1 : part.starts.length - 1;
}

/**
 * Calls `visit` with each name as a range in a longer text, because creating a substring can cost more than the work
 * done with it.
 */
export function eachName(
  { text, starts, template }: RunLines,
  visit: (text: string, start: number, end: number) => void,
): void {
  const [before, after = 0] = template.name;
  for (let index = 0; index < starts.length - 1; index++)
    visit(text, (starts[index] ?? 0) + before, (starts[index + 1] ?? 0) - 1 + after);
}

function spanOf(slice: Slice, line: number, length: number): TextSpan {
  const start = slice[0];
  const end = slice[1] ?? length;
  return { line, start: start < 0 ? length + start : start, end: end < 0 ? length + end : end };
}
