import { withoutTrailingWhitespace } from '../../common/text';
import { INVISIBLE, ODD_SPACE } from '../../digests/pasted';
import { openEnvelope, type Envelope } from './envelope';
import { subjectOfFileName } from './file-name';
import type { Lines } from './lines';
import type { TextSpan } from './entry';

const SPECIAL_CHARACTER = /[\u00a0\u00ad\u2000-\u200f\u202a-\u202f\u2060\u2066-\u2069\u3000\ufeff]/;

/** A checksum file's text as readers see it, without what a web page or a signing tool added. It is immutable. */
export class ChecksumText {
  readonly envelope: Envelope;
  private readonly hasOddCharacters: boolean;

  constructor(
    readonly lines: Lines,
    readonly fileName: string,
    readonly isNulEnded: boolean,
    /** The file that the checksum file is named after. */
    readonly subject = subjectOfFileName(fileName),
    /** The algorithms of the columns, if a second file states them. */
    readonly columnLabels: readonly string[] = [],
  ) {
    this.hasOddCharacters = !lines.traits.isAscii && lines.some((line) => SPECIAL_CHARACTER.test(line));
    this.envelope = openEnvelope(lines, tidy);
  }

  /** Returns a line's cleaned text. It is empty for armor lines, and for line numbers that are out of range. */
  text(line: number): string {
    const raw = this.lines.at(line) ?? '';
    const own = !this.envelope.isSigned && this.envelope.armour.size === 0 ? raw : this.unwrapped(line, raw);
    return this.hasOddCharacters ? tidy(own) : own;
  }

  slice({ line, start, end }: TextSpan): string {
    return this.text(line).slice(start, end);
  }

  /** Checks whether a raw line contains none of the characters that `text` would remove or replace. */
  isVerbatim(text: string): boolean {
    return !this.hasOddCharacters || !SPECIAL_CHARACTER.test(text);
  }

  /** Returns a name exactly as written, because a file name can really contain invisible characters. */
  nameAt(span: TextSpan): string {
    const { line, start, end, endLine = line } = this.inRawColumns(span, true);
    if (endLine === line) return (this.lines.at(line) ?? '').slice(start, end);
    const [first = '', ...others] = this.lines.slice(line, endLine + 1);
    return first.slice(start) + others.map((text) => text.trimStart()).join('');
  }

  /** Converts a span from the columns of `text` to the columns of the file. */
  inRawColumns(span: TextSpan, keepsEdges: boolean): TextSpan {
    if (!this.hasOddCharacters && !this.envelope.isSigned) return span;
    const start = this.rawColumn(span.line, span.start, !keepsEdges);
    const end = this.rawColumn(span.endLine ?? span.line, span.end, keepsEdges);
    return { ...span, start, end };
  }

  private unwrapped(line: number, raw: string): string {
    if (this.envelope.armour.has(line)) return '';
    // A clear signature does not cover trailing whitespace.
    return this.envelope.partAt(line)?.isDashEscaped
      ? withoutTrailingWhitespace(raw.slice(this.escapeLength(line)))
      : raw;
  }

  private rawColumn(line: number, column: number, afterInvisible: boolean): number {
    let position = column + this.escapeLength(line);
    for (const { index } of (this.lines.at(line) ?? '').matchAll(INVISIBLE)) {
      if (index > position || (index === position && !afterInvisible)) break;
      position++;
    }
    return position;
  }

  private escapeLength(line: number): number {
    return this.lines.at(line)?.startsWith('- ') && this.envelope.partAt(line)?.isDashEscaped ? 2 : 0;
  }
}

/** Returns the span of a capture group. The pattern must have the `d` flag. */
export function spanOf(match: RegExpExecArray, group: number, line: number): TextSpan {
  const [start, end] = match.indices?.[group] ?? [0, 0];
  return { line, start, end };
}

function tidy(text: string): string {
  return SPECIAL_CHARACTER.test(text) ? text.replace(INVISIBLE, '').replace(ODD_SPACE, ' ') : text;
}
