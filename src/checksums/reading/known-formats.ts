import { t } from '@vscode/l10n';
import type { Pacer } from '../../common/pace';
import { toEntry, type EntryContext } from './raw-entry';
import { hasExtraTextInName } from './suspicious-names';
import { EntryTable } from './entry-table';
import { isMarkdownName } from './file-name';
import { findRunAfter } from './folding';
import { formatsFor } from './formats';
import type { Format, LineParser, ParsedLines } from './formats/format';
import { sfv } from './formats/sfv';
import { containsDigest } from './free-form/digests';
import type { UnparsedLine } from './free-form/lines';
import { countOtherWords } from './free-form/mentions';
import { headingAt, sectionUnder, type Section } from './headings';
import type { Entry } from './entry';
import type { SiblingFiles, Problem } from './list';
import { isBlank, isComment, isTotalsRow, MAX_ENTRY_LENGTH } from './heuristics';
import type { ChecksumText } from './checksum-text';
import { labelsIn, type AlgorithmHint } from './algorithm-hint';

/** After this many lines in a row that start no run (as when algorithms alternate), only some lines are tried. */
const EAGER_TRIES = 16;
const TRY_EVERY = 31;

export interface SuspiciousLine {
  readonly entries: readonly Entry[];
  readonly format: string;
  /** Whether the name is a plausible file name. */
  readonly isLikely: boolean;
  /** Whether the name could be a file name at all. */
  readonly isPossible: boolean;
}

/** The result of parsing a checksum file with the known tool formats, including the lines that none of them matched. */
export interface KnownFormatsResult {
  readonly entries: EntryTable;
  readonly problems: Problem[];
  /** The names of the formats that produced entries. */
  readonly formats: Set<string>;
  readonly unparsedLines: UnparsedLine[];
  /** Lines that are not empty but have no meaning, such as spaces or `-----`. */
  readonly fillers: number[];
  readonly headings: Set<number>;
  /** Lines in `unparsedLines` that matched a format, but whose name contains extra text and matches no file. */
  readonly suspicious: SuspiciousLine[];
  readonly isMarkdown: boolean;
}

/**
 * Parses each line with the known tool formats. `given` is the algorithm that the user or the checksum file's name
 * states.
 */
export function parseKnownFormats(
  text: ChecksumText,
  given: AlgorithmHint | undefined,
  siblings: SiblingFiles,
  pacer: Pacer,
): Promise<KnownFormatsResult> {
  return new KnownFormatsParser(text, given, siblings, pacer).parse();
}

class KnownFormatsParser {
  private readonly found: Omit<KnownFormatsResult, 'isMarkdown'>;
  private readonly formats: readonly Format[];
  private readonly hasMarkdownName: boolean;
  private codeFences = 0;
  private section = { hasDigests: false } as Section;
  /** The number of consecutive attempts that found no run. */
  private misses = 0;
  /** The format whose header came earlier, with the parser of its rows as `read`. */
  private rowFormat: Format | undefined;

  constructor(
    private readonly text: ChecksumText,
    private readonly given: AlgorithmHint | undefined,
    private readonly siblings: SiblingFiles,
    private readonly pacer: Pacer,
  ) {
    this.found = {
      entries: new EntryTable(text.lines),
      problems: [],
      formats: new Set(),
      unparsedLines: [],
      fillers: [],
      headings: new Set(),
      suspicious: [],
    };
    this.formats = formatsFor(text, given);
    this.hasMarkdownName = isMarkdownName(text.fileName);
  }

  async parse(): Promise<KnownFormatsResult> {
    const { text, found, pacer } = this;
    for (let at = 0; at < text.lines.length; at++) {
      if (pacer.isDue()) await pacer.pause();
      const line = text.text(at);
      const unreadable = whyUnreadable(line);
      if (unreadable !== undefined) {
        if (!isComment(line.slice(0, 80)) || line.includes('\0'))
          found.problems.push({ line: at, message: unreadable });
        continue;
      }
      if (this.rowFormat && found.entries.length > 0 && isTotalsRow(line)) {
        found.fillers.push(at);
        continue;
      }
      const { implied } = this;
      const match = firstMatchingFormat(this.rowFormat, this.formats, isComment(line), (read) =>
        read(line, at, text, implied),
      );
      if (!match) {
        this.addUnparsedLine(line, at);
        continue;
      }

      const [format, parsed] = match;
      const { rawEntries = [], next, lastLine = at, nameSeparation } = parsed;
      if (next) this.rowFormat = { ...format, read: next };
      else if (format === this.rowFormat || !this.isRowAt(lastLine + 1)) this.rowFormat = undefined;
      if (rawEntries.length > 0 && !this.section.hasDigests) this.section = { ...this.section, hasDigests: true };

      const context = { firstLine: at, lastLine, implied };
      const { entries, problems } = this.convert(parsed, context);
      const [first] = entries;
      const extraText = first?.nameSpan && nameSeparation && hasExtraTextInName(first, nameSeparation);
      if (extraText && (await this.siblings.find(first.name)) === undefined) {
        const isLikely = extraText === 'perhaps' && nameSeparation === 'clear';
        const isPossible = isLikely || (nameSeparation === 'clear' && couldBeNameWithSpaces(first.name));
        found.suspicious.push({ entries, format: format.name, isLikely, isPossible });
        for (let own = at; own <= lastLine; own++) found.unparsedLines.push({ at: own, implied, isComment: false });
        at = lastLine;
        continue;
      }
      for (const problem of problems) found.problems.push(problem);
      if (first) {
        found.formats.add(format.name);
        const looksForRun = rawEntries.length === 1 && this.canStartRun(format, at);
        const run = looksForRun ? await findRunAfter(text, first, format, pacer) : undefined;
        if (looksForRun) this.misses = run ? 0 : this.misses + 1;
        for (const entry of entries) found.entries.push({ entry, run });
        at += run?.count ?? 0;
      }
      at = Math.max(at, lastLine);
    }
    return { isMarkdown: this.hasMarkdownName || this.codeFences > 0, ...found };
  }

  /** The algorithm that the current heading states, or else the given one. */
  private get implied(): AlgorithmHint | undefined {
    return this.section.heading?.algorithmHint ?? this.given;
  }

  /** Records a line that no format matched, and the heading that it may be. */
  private addUnparsedLine(line: string, at: number): void {
    const { text, found, implied } = this;
    // In Markdown, `#` begins a heading, except in code.
    const isMarkdownHeading = this.hasMarkdownName && this.codeFences % 2 === 0 && /^\s*#/.test(line);
    const isCommentLine = isComment(line) && !isMarkdownHeading;
    if (/^\s*(?:```|~~~)/.test(line)) this.codeFences++;
    if (isBlank(line)) {
      if (line !== '') found.fillers.push(at);
      return;
    }
    const isInTable = this.rowFormat?.isTable === true && !isBlank(text.text(at - 1));
    const hasDigests = containsDigest(line);
    const heading = hasDigests ? undefined : headingAt(text, at, isCommentLine);
    if (!isCommentLine && (labelsIn(line).length > 0 || !this.isRowAt(at + 1))) this.rowFormat = undefined;
    if (heading) {
      found.headings.add(at);
      this.section = sectionUnder(heading, this.section);
    } else if (hasDigests) {
      this.section = { ...this.section, hasDigests };
    }
    found.unparsedLines.push({ at, implied, isComment: isCommentLine, isInTable });
  }

  /**
   * Checks whether a line is a valid row under the last header. One damaged or stray line must not end a table, because
   * the rows after it would lose the algorithms and the sizes that the header declares.
   */
  private isRowAt(at: number): boolean {
    if (!this.rowFormat || whyUnreadable(this.text.text(at)) !== undefined) return false;
    const { implied } = this;
    const row = this.rowFormat.read(this.text.text(at), at, this.text, implied);
    if (!row) return false;
    const { entries, problems } = this.convert(row, { firstLine: at, lastLine: row.lastLine ?? at, implied });
    return entries.length > 0 && problems.length === 0;
  }

  private convert(
    { rawEntries = [], problem }: ParsedLines,
    context: EntryContext,
  ): { entries: Entry[]; problems: Problem[] } {
    const entries: Entry[] = [];
    const problems: Problem[] = problem === undefined ? [] : [{ line: context.firstLine, message: problem }];
    for (const rawEntry of rawEntries) {
      const result = toEntry(this.text, rawEntry, context);
      if ('message' in result) problems.push(result);
      else entries.push(result);
    }
    return { entries, problems };
  }

  /** Checks whether to look for a run of similar lines after the entry on line `at`. */
  private canStartRun(format: Format, at: number): boolean {
    const { envelope } = this.text;
    // In a signed file, a line's text may differ from the raw line.
    if (envelope.isSigned || envelope.armour.size > 0) return false;
    // In an SFV file, only an SFV line may start a run, because an SFV name can look like a line of any other format.
    if (this.formats[0] === sfv && format !== sfv) return false;
    if (this.rowFormat || format.template === undefined) return false;
    return this.misses < EAGER_TRIES || at % TRY_EVERY === 0;
  }
}

function couldBeNameWithSpaces(name: string): boolean {
  return countOtherWords(name) > 0 && !/[0-9a-f?]{7}|[\w+/]{22}/i.test(name);
}

/** Returns the first format that matches a line, with its result. The row parser of an open table is tried first. */
function firstMatchingFormat(
  rowFormat: Format | undefined,
  formats: readonly Format[],
  isComment: boolean,
  attempt: (read: LineParser) => ParsedLines | undefined,
): [Format, ParsedLines] | undefined {
  const row = rowFormat && attempt(rowFormat.read);
  if (row) return [rowFormat, row];
  for (const format of formats) {
    const parsed = isComment && !format.readsComments ? undefined : attempt(format.read);
    if (parsed) return [format, parsed];
  }
  return undefined;
}

function whyUnreadable(line: string): string | undefined {
  if (line.length > MAX_ENTRY_LENGTH) return t('This line is too long to be a checksum entry.');
  return line.includes('\0') ? t('This line contains NUL characters, so the file may be damaged.') : undefined;
}
