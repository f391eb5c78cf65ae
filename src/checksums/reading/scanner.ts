import { t } from '@vscode/l10n';
import { explainMisfit, likeliestCandidate, type Candidate } from '../../digests/candidates';
import { notOfferedMessage } from '../../digests/catalogue';
import { isHex } from '../../digests/encodings';
import { INVISIBLE, ODD_SPACE } from '../../digests/pasted';
import type { Entry, EntryExtras, Problem, Span, Spelling } from './list';
import { statementOfFileName, subjectOfFileName, type Statement } from './file-name';
import { PLAIN } from './spellings';

/** Takes the line at `scanner.at` and returns true, or leaves it. One that takes more lines moves `at` to the last. */
export type Dialect = (line: string, scanner: Scanner) => boolean;

/** What a dialect found. Spans are in the columns of `Scanner.text`. */
export interface Draft {
  readonly digest: Span;
  /** If the span holds more than the digest's own characters. */
  readonly digestText?: string;
  /** Absent if the entry is about the file that the checksum file is named after. */
  readonly name?: Span | undefined;
  readonly statement?: Statement | undefined;
  readonly spelling?: Spelling;
  readonly firstLine?: number;
  readonly size?: Span | undefined;
  readonly extras?: EntryExtras | undefined;
}

const ODD_CHARACTER = /[\u00a0\u00ad\u2000-\u200f\u202a-\u202f\u2060\u2066-\u2069\u3000\ufeff]/;

/** A reading of a checksum file under way: where it is, what the lines so far have stated, and what it has found. */
export class Scanner {
  at = 0;
  readonly entries: Entry[] = [];
  readonly problems: Problem[] = [];
  readonly notes = new Set<string>();

  /** Gets the first look at each line, until it leaves one. */
  table: Dialect | undefined;
  heading: Statement | undefined;
  signature: 'none' | 'inside' | 'after' = 'none';
  isDashEscaped = false;
  /** Lines since the last entry that no dialect took. */
  prose: number[] = [];
  /** The name that digests on lines of their own belong to. */
  stanzaName: Span | undefined;

  readonly subject: string | undefined;
  readonly isSfv: boolean;
  private knownPlainLine = -1;
  private readonly named: Statement | undefined;

  constructor(
    readonly lines: readonly string[],
    readonly fileName: string,
    readonly isNulEnded: boolean,
    private readonly chosen?: Statement,
  ) {
    this.named = statementOfFileName(fileName);
    this.subject = subjectOfFileName(fileName);
    this.isSfv = this.statement?.algorithms?.[0]?.id === 'crc32';
  }

  get statement(): Statement | undefined {
    return this.heading ?? this.chosen ?? this.named;
  }

  /** A line as dialects see it, without what a web page or a signer added. */
  text(line: number): string {
    const raw = (this.lines[line] ?? '').slice(this.escapeLength(line));
    return this.hasOddCharacter(line) ? raw.replace(INVISIBLE, '').replace(ODD_SPACE, ' ') : raw;
  }

  slice({ line, start, end }: Span): string {
    return this.text(line).slice(start, end);
  }

  span(start: number, end: number): Span {
    return { line: this.at, start, end };
  }

  /** The match must have been made with the `d` flag. */
  spanOf(match: RegExpExecArray, group: number, line = this.at): Span {
    const [start, end] = match.indices?.[group] ?? [0, 0];
    return { line, start, end };
  }

  /** Reads a word as a digest, where nothing but its looks says that it is one. */
  recognise(word: string, statement = this.statement): Candidate | undefined {
    if (word.length > 140) return undefined;
    const candidate = likeliestCandidate(word, statement?.algorithms);
    if (!candidate || isHex(word)) return candidate;
    // Many ordinary words are valid Base64.
    return word.endsWith('=') ||
      (candidate.algorithm.length >= 16 && /\d|^[A-Z]+$|[A-Z].*[A-Z].*[A-Z].*[A-Z]/.test(word))
      ? candidate
      : undefined;
  }

  /** Adds an entry, or the problem that keeps it from being one. */
  add(draft: Draft): true {
    const statement = draft.statement ?? this.statement;
    const written = draft.digestText ?? this.slice(draft.digest);
    if (statement && !statement.algorithms) return this.problem(notOfferedMessage(statement.label), draft.digest.line);
    const candidate = likeliestCandidate(written, statement?.algorithms);
    if (!candidate) return this.problem(explainMisfit(written, statement?.algorithms), draft.digest.line);

    const spelling = draft.spelling ?? PLAIN;
    const nameSpan = draft.name && this.inRawColumns(draft.name, true);
    const name = nameSpan ? spelling.read(this.rawText(nameSpan)) : this.subject;
    if (!name) {
      const isBadEscape = nameSpan && name === undefined;
      return this.problem(
        isBadEscape ? t('The name has a bad escape.') : t('Nothing says which file this digest belongs to.'),
        draft.digest.line,
      );
    }
    const size = draft.size && { bytes: Number(this.slice(draft.size)), span: this.inRawColumns(draft.size, false) };
    const isFromOwnName = !nameSpan && { note: t('The file is the one that the checksum file is named after.') };
    this.closeProse();
    this.entries.push({
      name,
      algorithm: candidate.algorithm,
      expected: candidate.digest,
      isStated: statement !== undefined,
      written,
      digestSpan: this.inRawColumns(draft.digest, false),
      nameSpan,
      firstLine: draft.firstLine ?? this.at,
      lastLine: this.at,
      spelling,
      extras: size || isFromOwnName ? { ...isFromOwnName, ...draft.extras, size } : draft.extras,
    });
    if (this.signature === 'after') this.flagUnsigned(this.entries.length - 1);
    return true;
  }

  /** Adds to the extras of an entry that is already there. */
  amend(index: number, extras: EntryExtras): void {
    const entry = this.entries[index];
    if (entry) entry.extras = { ...entry.extras, ...extras };
  }

  flagUnsigned(index: number): void {
    const note = t('This entry is outside the signed part.');
    this.amend(index, { note });
    this.problem(note, this.entries[index]?.digestSpan.line);
  }

  problem(message: string, line = this.at): true {
    this.problems.push({ line, message });
    return true;
  }

  /** Prose is welcome above the entries. Among or below them it may be what is left of one. */
  closeProse(): void {
    if (this.prose.length === 0) return;
    const lostItsDigest = this.isSfv ? /^\S+\.[a-z]\w*\s*$/i : /^(?: [ *]|\t)[^\s:]+\.[a-z]\w*\s*$/i;
    for (const line of this.prose) {
      if (this.entries.length > 0 || lostItsDigest.test(this.text(line).slice(0, 512)))
        this.problem(t('This line is not a checksum entry.'), line);
    }
    this.prose = [];
  }

  /** A name keeps the invisible characters at its edges, since a file's name can really hold them. */
  inRawColumns(span: Span, keepsEdges: boolean): Span {
    const endLine = span.endLine ?? span.line;
    const start = this.rawColumn(span.line, span.start, !keepsEdges);
    const end = this.rawColumn(endLine, span.end, keepsEdges);
    return start === span.start && end === span.end ? span : { ...span, start, end };
  }

  private rawText({ line, start, end, endLine = line }: Span): string {
    if (endLine === line) return (this.lines[line] ?? '').slice(start, end);
    const [first = '', ...others] = this.lines.slice(line, endLine + 1);
    return first.slice(start) + others.map((text) => text.trimStart()).join('');
  }

  private rawColumn(line: number, column: number, afterInvisible: boolean): number {
    const raw = this.lines[line] ?? '';
    let position = column + this.escapeLength(line);
    if (!this.hasOddCharacter(line)) return position;
    for (const { index } of raw.matchAll(INVISIBLE)) {
      if (index > position || (index === position && !afterInvisible)) break;
      position++;
    }
    return position;
  }

  /** Asked several times for each entry. */
  private hasOddCharacter(line: number): boolean {
    if (line === this.knownPlainLine) return false;
    if (ODD_CHARACTER.test(this.lines[line] ?? '')) return true;
    this.knownPlainLine = line;
    return false;
  }

  private escapeLength(line: number): number {
    return this.isDashEscaped && this.lines[line]?.startsWith('- ') ? 2 : 0;
  }
}
