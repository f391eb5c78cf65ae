import { t } from '@vscode/l10n';
import type { Pacer } from '../../common/pace';
import { toEntry } from './raw-entry';
import { hasExtraTextInName } from './suspicious-names';
import { EntryTable } from './entry-table';
import { isMarkdownName } from './file-name';
import { findRunAfter } from './folding';
import { formatsFor } from './formats';
import type { Format, LineParser, ParsedLines } from './formats/format';
import { sfv } from './formats/sfv';
import { containsDigest } from './general/digests';
import type { UnparsedLine } from './general/lines';
import { countOtherWords } from './general/mentions';
import { headingAt, sectionUnder, type Section } from './headings';
import type { Entry } from './entry';
import type { SiblingFiles, Problem } from './list';
import { isBlank, isComment, isTotalsRow, MAX_ENTRY_LENGTH } from './heuristics';
import type { ChecksumText } from './checksum-text';
import type { AlgorithmHint } from './algorithm-hint';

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
export async function parseKnownFormats(
  page: ChecksumText,
  given: AlgorithmHint | undefined,
  siblings: SiblingFiles,
  pacer: Pacer,
): Promise<KnownFormatsResult> {
  const found: Omit<KnownFormatsResult, 'isMarkdown'> = {
    entries: new EntryTable(page.lines),
    problems: [],
    formats: new Set(),
    unparsedLines: [],
    fillers: [],
    headings: new Set(),
    suspicious: [],
  };
  const formats = formatsFor(page, given);
  // Use no runs in a signed file, where a line's text may differ from the raw line.
  const mayFold = !page.envelope.isSigned && page.envelope.armour.size === 0;
  const hasMarkdownName = isMarkdownName(page.fileName);
  let fences = 0;
  let section = { hasDigests: false } as Section;
  // The number of consecutive attempts that found no run.
  let misses = 0;
  let open: { readonly name: string; readonly read: LineParser } | undefined;

  for (let at = 0; at < page.lines.length; at++) {
    if (pacer.isDue()) await pacer.pause();
    const line = page.text(at);
    const unreadable = whyUnreadable(line);
    if (unreadable !== undefined) {
      if (!isComment(line.slice(0, 80)) || line.includes('\0')) found.problems.push({ line: at, message: unreadable });
      continue;
    }
    if (open && found.entries.length > 0 && isTotalsRow(line)) {
      found.fillers.push(at);
      continue;
    }
    const implied = section.heading?.statement ?? given;
    // In Markdown, `#` begins a heading, except in code.
    const isRemark = isComment(line) && !(hasMarkdownName && fences % 2 === 0 && /^\s*#/.test(line));
    const reading = firstMatchingFormat(open, formats, isComment(line), (read) => read(line, at, page, implied));
    if (!reading) {
      if (/^\s*(?:```|~~~)/.test(line)) fences++;
      if (isBlank(line)) {
        if (line !== '') found.fillers.push(at);
        continue;
      }
      const isInTable = (open?.name === 'table' || open?.name === 'hashdeep') && !isBlank(page.text(at - 1));
      if (!isRemark) open = undefined;
      const hasDigests = containsDigest(line);
      const heading = hasDigests ? undefined : headingAt(page, at, isRemark);
      if (heading) found.headings.add(at);
      if (heading) section = sectionUnder(heading, section);
      else if (hasDigests) section = { ...section, hasDigests };
      found.unparsedLines.push({ at, implied, isComment: isRemark, isInTable });
      continue;
    }

    const [format, passage] = reading;
    open = passage.next && { name: format.name, read: passage.next };
    const { rawEntries: claims = [], problem, lastLine = at, nameSeparation: typable } = passage;
    const entries: Entry[] = [];
    const problemCount = found.problems.length;
    if (problem !== undefined) found.problems.push({ line: at, message: problem });
    for (const rawEntry of claims) {
      const result = toEntry(page, rawEntry, { firstLine: at, lastLine, implied });
      if ('message' in result) found.problems.push(result);
      else entries.push(result);
    }
    const [first] = entries;
    const extraText = first?.nameSpan && typable && hasExtraTextInName(first, typable);
    if (extraText && (await siblings.find(first.name)) === undefined) {
      found.problems.length = problemCount;
      const isLikely = extraText === 'perhaps' && typable === 'clear';
      const isPossible =
        isLikely ||
        (typable === 'clear' && countOtherWords(first.name) > 0 && !/[0-9a-f?]{7}|[\w+/]{22}/i.test(first.name));
      found.suspicious.push({ entries, format: format.name, isLikely, isPossible });
      for (let own = at; own <= lastLine; own++) found.unparsedLines.push({ at: own, implied, isComment: false });
    } else if (first) {
      found.formats.add(format.name);
      // In an SFV file, only an SFV line may start a run, because an SFV name can look like a line of any other format.
      const isModel = mayFold && claims.length === 1 && !open && (formats[0] !== sfv || format === sfv);
      const isTried = isModel && format.template !== undefined && (misses < EAGER_TRIES || at % TRY_EVERY === 0);
      const run = isTried ? await findRunAfter(page, first, format, pacer) : undefined;
      if (isTried) misses = run ? 0 : misses + 1;
      for (const entry of entries) found.entries.push({ entry, run });
      at += run?.count ?? 0;
    }
    if (claims.length > 0 && !section.hasDigests) section = { ...section, hasDigests: true };
    at = Math.max(at, lastLine);
  }
  return { isMarkdown: hasMarkdownName || fences > 0, ...found };
}

/** Returns the first format that matches a line, with its result. The row parser of an open table is tried first. */
function firstMatchingFormat(
  open: Format | undefined,
  formats: readonly Format[],
  isComment: boolean,
  attempt: (read: LineParser) => ParsedLines | undefined,
): [Format, ParsedLines] | undefined {
  const row = open && attempt(open.read);
  if (row) return [open, row];
  for (const format of formats) {
    const passage = isComment && !format.readsComments ? undefined : attempt(format.read);
    if (passage) return [format, passage];
  }
  return undefined;
}

function whyUnreadable(line: string): string | undefined {
  if (line.length > MAX_ENTRY_LENGTH) return t('This line is too long to be a checksum entry.');
  return line.includes('\0') ? t('This line contains NUL characters, so the file may be damaged.') : undefined;
}
