import { withoutTrailingBlanks } from '../../common/text';
import { INVISIBLE, ODD_SPACE } from '../../digests/pasted';
import { openEnvelope, type Envelope } from './envelope';
import { subjectOfFileName } from './file-name';
import type { Lines } from './lines';
import type { Span } from './entry';

const ODD_CHARACTER = /[\u00a0\u00ad\u2000-\u200f\u202a-\u202f\u2060\u2066-\u2069\u3000\ufeff]/;

/** A list's text as readers see it: without what a web page or a signer added. Nothing changes it. */
export class Page {
  readonly envelope: Envelope;
  private readonly hasOddCharacters: boolean;

  constructor(
    readonly lines: Lines,
    readonly fileName: string,
    readonly isNulEnded: boolean,
    /** The file that the list is named after. */
    readonly subject = subjectOfFileName(fileName),
    /** The algorithms of the columns, where a second file states them. */
    readonly columnLabels: readonly string[] = [],
  ) {
    this.hasOddCharacters = !lines.traits.isAscii && lines.some((line) => ODD_CHARACTER.test(line));
    this.envelope = openEnvelope(lines, tidy);
  }

  /** Empty for armour, and beyond either end. */
  text(line: number): string {
    const raw = this.lines.at(line) ?? '';
    const own = !this.envelope.isSigned && this.envelope.armour.size === 0 ? raw : this.unwrapped(line, raw);
    return this.hasOddCharacters ? tidy(own) : own;
  }

  slice({ line, start, end }: Span): string {
    return this.text(line).slice(start, end);
  }

  /** Whether a line of the file holds nothing that `text` would take out. */
  isVerbatim(text: string): boolean {
    return !this.hasOddCharacters || !ODD_CHARACTER.test(text);
  }

  /** A name as it is written, since a file's name can really hold invisible characters. */
  nameAt(span: Span): string {
    const { line, start, end, endLine = line } = this.inRawColumns(span, true);
    if (endLine === line) return (this.lines.at(line) ?? '').slice(start, end);
    const [first = '', ...others] = this.lines.slice(line, endLine + 1);
    return first.slice(start) + others.map((text) => text.trimStart()).join('');
  }

  /** From the columns of `text` to those of the file. */
  inRawColumns(span: Span, keepsEdges: boolean): Span {
    if (!this.hasOddCharacters && !this.envelope.isSigned) return span;
    const start = this.rawColumn(span.line, span.start, !keepsEdges);
    const end = this.rawColumn(span.endLine ?? span.line, span.end, keepsEdges);
    return { ...span, start, end };
  }

  private unwrapped(line: number, raw: string): string {
    if (this.envelope.armour.has(line)) return '';
    // A clear signature does not cover the blanks that end a line.
    return this.envelope.partAt(line)?.isDashEscaped ? withoutTrailingBlanks(raw.slice(this.escapeLength(line))) : raw;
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

/** The match must have been made with the `d` flag. */
export function spanOf(match: RegExpExecArray, group: number, line: number): Span {
  const [start, end] = match.indices?.[group] ?? [0, 0];
  return { line, start, end };
}

function tidy(text: string): string {
  return ODD_CHARACTER.test(text) ? text.replace(INVISIBLE, '').replace(ODD_SPACE, ' ') : text;
}
