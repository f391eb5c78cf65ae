// A tool's long list is one line over and over. Such lines are counted, and become entries only when one is asked for.
import { firstAtLeast, itemAt, memoized } from '../../common/collections';
import type { Pacer } from '../../common/pace';
import type { Algorithm } from '../../digests/catalogue';
import { isHex } from '../../digests/encodings';
import { settle } from './claim';
import { holdsMore } from './doubts';
import type { Format, Mould } from './formats/format';
import { LONGEST_ENTRY } from './looks';
import type { Lines, Stretch } from './lines';
import type { ChecksumList, Entry } from './list';
import type { Page } from './page';
import { ESCAPABLE, LEADING } from './spellings';
import type { Statement } from './statement';

/** The `count` lines after a model's, which are entries just like it. */
export interface Run {
  readonly count: number;
  readonly mould: Mould;
  readonly lines: Lines;
  /** Reads one of them as it would have been read in the first place. */
  readonly unfold: (line: number) => Entry;
}

/** A list whose entries are not all objects. It is no `ChecksumList`, so that nothing can check a part for the whole. */
export interface FoldedList extends Omit<ChecksumList, 'entries'> {
  readonly entries: FoldedEntries;
}

/** Folded lines in a row, the first of which is at `place`. */
export interface Folded extends Stretch {
  readonly place: number;
  readonly mould: Mould;
}

/** Any line that may be folded, unless its name holds more than a name; and lines in a row whose names plainly do not. */
const patternsFor = memoized((key: string) => {
  const [before, after, forbidden] = key.split('\n');
  // A name that goes up, or to another drive's working folder, leads elsewhere by its text than by the system's rules.
  const start = String.raw`(?![\s*-]|\.\.|.:[^\\/])`;
  const part = String.raw`[\w.+@~%-]+`;
  return {
    any: new RegExp(
      String.raw`^${before}${start}(?!.*[\\/]\.\.)[^\0-\x1f\u2028\u2029${forbidden}]{1,1024}(?<!\s)${after}$`,
    ),
    plain: new RegExp(
      String.raw`(?:${before}${start}(?:(?![sS][hH][aA])(?:${part}/(?!\.\.))+${part}|[a-zA-Z_][\w-]*\.\w+|\d+|[\w.+@~%-]{12}${part})${after}(?:\n|$)){0,64}`,
      'y',
    ),
  };
});

/** `model` must be the only entry of its line, and `format` the first that would read a line of its shape. */
export async function runAfter(
  page: Page,
  model: Entry,
  format: Format,
  implied: Statement | undefined,
  pacer: Pacer,
): Promise<Run | undefined> {
  const { algorithm, isStated, written, spelling, extras, nameSpan, firstLine, lastLine } = model;
  const isPlain = algorithm.form === 'hex' && written.length === 2 * algorithm.length && isHex(written);
  if (!isPlain || extras || !nameSpan || firstLine !== lastLine || ![ESCAPABLE, LEADING].includes(spelling))
    return undefined;
  const mould = format.mould?.(model, page.text(firstLine));
  if (!mould) return undefined;

  const { any, plain } = patternsFor([mould.before, mould.after, mould.forbidden].join('\n'));
  const fits = (line: string): boolean =>
    any.test(line) &&
    page.isVerbatim(line) &&
    !holdsMore({ name: line.slice(...mould.name), written, isStated }, 'clear');
  let end = firstLine + 1;
  while (end < page.lines.length) {
    const { text, starts } = page.lines.stretch(end, end + 64);
    plain.lastIndex = starts[0] ?? 0;
    if ((starts.at(-1) ?? 0) - plain.lastIndex < LONGEST_ENTRY) plain.test(text);
    const count = firstAtLeast(starts, Math.min(plain.lastIndex, text.length), Number);
    if (count === 0 && !fits(page.lines.at(end) ?? '')) break;
    end += Math.min(count || 1, starts.length - 1);
    if (pacer.isDue(16)) await pacer.rest();
  }
  const unfold = (at: number): Entry => {
    const [claim] = format.read(page.text(at), at, page, implied)?.claims ?? [];
    const entry = claim && settle(page, claim, { firstLine: at, lastLine: at, implied });
    if (!entry || 'message' in entry) throw new RangeError(`Line ${at + 1} is not like the one before it`);
    return entry;
  };
  // The last is left to be read in full, since what follows a line can add to its entry.
  const count = end - firstLine - 2;
  return count > 0 ? { count, mould, lines: page.lines, unfold } : undefined;
}

/** All of a list's entries, by their places in it. They are quickest to ask for in order. */
export class FoldedEntries {
  readonly length: number;
  /** For each entry that is an object, its place. */
  private readonly places: number[] = [];
  private index = 0;
  private model: Entry | undefined;
  private run: Run | undefined;
  private start = 0;
  private end = 0;

  constructor(
    private readonly objects: readonly Entry[],
    private readonly runs: ReadonlyMap<Entry, Run> = new Map(),
  ) {
    let place = 0;
    for (const entry of objects) {
      this.places.push(place);
      place += 1 + (runs.get(entry)?.count ?? 0);
    }
    this.length = place;
  }

  /** All names, some at a time. Those of one group have the same `extras`. */
  *groups(): Generator<{ names: string[]; extras: Entry['extras'] }> {
    for (const part of this.between(0, this.length)) {
      const place = placeOf(part);
      yield { names: this.namesBetween(place, place + countOf(part)), extras: this.extrasAt(place) };
    }
  }

  placesOfObjects(): readonly number[] {
    return this.places;
  }

  /** The entries between two places: each that is an object by its place, and the others as their lines. */
  *between(from: number, to: number): Generator<number | Folded> {
    for (let place = from; place < to;) {
      const line = this.seek(place).firstLine + place - this.start;
      if (!this.run || place === this.start) yield place++;
      else {
        const { lines, mould } = this.run;
        const stretch = lines.stretch(line, line + Math.min(to, this.end) - place);
        yield { ...stretch, place, mould };
        place += stretch.starts.length - 1;
      }
    }
  }

  namesBetween(from: number, to: number): string[] {
    const names: string[] = [];
    for (const part of this.between(from, to)) {
      if (typeof part === 'number') names.push(this.nameAt(part));
      else eachName(part, (text, start, end) => names.push(text.slice(start, end)));
    }
    return names;
  }

  nameAt(place: number): string {
    const model = this.seek(place);
    return this.run && place > this.start ? this.cut(place, model, this.run.mould.name) : model.name;
  }

  expectedAt(place: number): string {
    const model = this.seek(place);
    return this.run && place > this.start
      ? this.cut(place, model, this.run.mould.digest).toLowerCase()
      : model.expected;
  }

  algorithmAt(place: number): Algorithm {
    return this.seek(place).algorithm;
  }

  extrasAt(place: number): Entry['extras'] {
    return this.seek(place).extras;
  }

  /** A folded entry is a new object each time. */
  entryAt(place: number): Entry {
    const model = this.seek(place);
    return this.run && place > this.start ? this.run.unfold(model.firstLine + place - this.start) : model;
  }

  private cut(place: number, model: Entry, span: Mould['name']): string {
    return (this.run?.lines.at(model.firstLine + place - this.start) ?? '').slice(span[0], span[1]);
  }

  private seek(place: number): Entry {
    if (this.model && place >= this.start && place < this.end) return this.model;
    const index = this.model && place === this.end ? this.index + 1 : firstAtLeast(this.places, place + 1, Number) - 1;
    const model = itemAt(this.objects, index);
    [this.index, this.model, this.run] = [index, model, this.runs.get(model)];
    [this.start, this.end] = [itemAt(this.places, index), this.places[index + 1] ?? this.length];
    return model;
  }
}

export function placeOf(part: number | Folded): number {
  return typeof part === 'number' ? part : part.place;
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

export function asFolded(list: ChecksumList, runs?: ReadonlyMap<Entry, Run>): FoldedList {
  return { ...list, entries: new FoldedEntries(list.entries, runs) };
}

export function isFolded(list: ChecksumList | FoldedList): list is FoldedList {
  return list.entries instanceof FoldedEntries;
}

/** The list itself, if it is folded already. */
export function inFoldedForm(list: ChecksumList | FoldedList): FoldedList {
  return isFolded(list) ? list : asFolded(list);
}
