// Converts between character offsets, which parsers use, and lines and columns, which entries use.
import { firstAtLeast } from '../../common/collections';
import { Lines } from '../reading/lines';
import type { TextSpan } from '../reading/entry';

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

  span(from: number, to: number): TextSpan {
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

/** A parsed string, with its position in the source. */
export class SourceValue {
  /** Set if this source text also supplies another value, as with a YAML anchor. */
  declare isShared?: boolean;
  // Few values have either of these two fields. With `declare`, they use no memory in the other values.
  declare private offsets?: readonly number[];

  /** `escape` is a sticky pattern that matches an escape sequence for one character. */
  constructor(
    private readonly source: SourceText,
    readonly text: string,
    readonly from: number,
    readonly to: number,
    private readonly escape?: RegExp,
  ) {}

  /** This is a getter because a field would use memory in every value. */
  get kind(): 'text' {
    return 'text';
  }

  get span(): TextSpan {
    return this.source.span(this.from, this.to);
  }

  /**
   * Returns the source position of a part of the text. Returns `undefined` if it cannot be determined, so that an edit
   * never changes the wrong place.
   */
  spanOf(start: number, end: number): TextSpan | undefined {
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
