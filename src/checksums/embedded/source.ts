// Parsers count characters from the start of a text, and entries count lines and columns.
import { firstAtLeast } from '../../common/collections';
import { Lines } from '../reading/lines';
import type { Span } from '../reading/entry';

export class SourceText {
  private readonly starts = [0];

  constructor(readonly text: string) {
    for (const lineEnd = /\r\n?|\n/g; lineEnd.test(text);) this.starts.push(lineEnd.lastIndex);
  }

  lines(): Lines {
    return Lines.of(this.text.split(/\r\n?|\n/));
  }

  offsetOf(line: number, column: number): number {
    return (this.starts[line] ?? this.text.length) + column;
  }

  span(from: number, to: number): Span {
    const line = this.lineOf(from);
    const endLine = this.lineOf(to);
    const start = from - this.offsetOf(line, 0);
    const end = to - this.offsetOf(endLine, 0);
    return endLine === line ? { line, start, end } : { line, endLine, start, end };
  }

  private lineOf(offset: number): number {
    return firstAtLeast(this.starts, offset + 1, Number) - 1;
  }
}

/** A string as a parser has read it, and where it is written. */
export class Value {
  /** What is written here is also the value of something else, as under a YAML anchor. */
  declare isShared?: boolean;
  // Few values have either field. With `declare`, they take no room in the others.
  declare private offsets?: readonly number[];

  /** `escape` is sticky, and matches what may stand for one character. */
  constructor(
    private readonly source: SourceText,
    readonly text: string,
    readonly from: number,
    readonly to: number,
    private readonly escape?: RegExp,
  ) {}

  /** A field would take room in every value. */
  get kind(): 'text' {
    return 'text';
  }

  get span(): Span {
    return this.source.span(this.from, this.to);
  }

  /** Where a part of the text is written. Nothing if that cannot be told, so that no edit lands beside it. */
  spanOf(start: number, end: number): Span | undefined {
    if (this.isShared) return undefined;
    const isVerbatim = this.to - this.from === this.text.length && this.source.text.startsWith(this.text, this.from);
    if (isVerbatim) return this.source.span(this.from + start, this.from + end);
    const offsets = (this.offsets ??= this.align());
    const from = offsets[start];
    const to = offsets[end];
    return from === undefined || to === undefined ? undefined : this.source.span(from, to);
  }

  private align(): number[] {
    const { text, source, escape } = this;
    const offsets = [this.from];
    for (let index = 0, at = this.from; index < text.length; index++) {
      if (escape) escape.lastIndex = at;
      const escaped = escape?.exec(source.text)?.[0];
      const isEscape = escaped !== undefined && !text.startsWith(escaped, index);
      if (!isEscape && source.text[at] !== text[index]) return [];
      offsets.push((at += isEscape ? escaped.length : 1));
    }
    return offsets.at(-1) === this.to ? offsets : [];
  }
}
