// Decides whether lines that are not entries are acceptable in a checksum file.
import { t } from '@vscode/l10n';
import { malformedMessage, notHashedMessage } from './raw-entry';
import type { EntryTable } from './entry-table';
import { algorithmHintOfFileName } from './file-name';
import type { FreeFormResult } from './free-form';
import { reportsFailure } from './free-form/line-problems';
import type { UnparsedLine, TokenizedLine } from './free-form/lines';
import type { Entry } from './entry';
import type { Problem } from './list';
import { EXTENSION, isBlank, isNearlyCrc } from './heuristics';
import type { ChecksumText } from './checksum-text';
import type { KnownFormatsResult } from './known-formats';

/**
 * Matches a damaged entry: a word or nothing in the position of the digest, followed by a name; or a name followed by
 * something like a CRC.
 */
const DAMAGED_ENTRY = new RegExp(
  String.raw` \*[^\s*]{1,200}${EXTENSION}\s*$|^\S{0,200}(?: [ *]|\t)\s*\S{1,200}${EXTENSION}\s*$|^\s*[0-9a-f]{5,19} [ *]\S|${EXTENSION}\s+(?!(?:19|20)\d{6}\b)[0-9a-f]{5,19}\s*$|^(?=\S*\d)[\w+/=?-]{20,200}\s+\S+${EXTENSION}\s*$`,
  'i',
);

/** Checks whether a person wrote the file, so that prose is expected in it. Otherwise it is the output of a tool. */
export function isHandWritten(
  checksumText: ChecksumText,
  tools: KnownFormatsResult,
  { entries, prose }: FreeFormResult,
): boolean {
  if (tools.isMarkdown || entries.length >= tools.entries.length) return true;
  if (/^(?:readme|release[-_ ]?notes|announce|news|changes|changelog)|\.(?:rst|adoc|eml)$/i.test(checksumText.fileName))
    return true;
  // The text was copied from a terminal, including the commands.
  if (
    prose.some(({ text }) =>
      /^(?:\S{0,80}[$%]|(?:PS )?[A-Z]:\\.{0,200}>) ?\S*(?:sum|hash|md5|sha|certutil|openssl)/i.test(text),
    )
  )
    return true;
  if (algorithmHintOfFileName(checksumText.fileName) && !/\.txt$/i.test(checksumText.fileName)) return false;
  // Look for paragraphs that are separate from the entries and contain sentences.
  const lines = new Set(prose.map(({ at }) => at));
  const below = prose.filter(({ at }) => at > (firstLineOf(tools.entries) ?? 0) && !tools.headings.has(at));
  const standsApart = ({ at }: TokenizedLine): boolean =>
    [at - 1, at + 1].every((near) => lines.has(near) || isBlank(checksumText.text(near)));
  return below.every(standsApart) && below.some(({ text }) => /\w \w+ .*[.!]\s*$/.test(text.slice(-200)));
}

/** Returns the problems for lines in a tool's output that are not entries. Only headings and a preamble are allowed. */
export function strayLineProblems(
  prose: readonly TokenizedLine[],
  { entries, problems, headings }: KnownFormatsResult,
): Problem[] {
  const first = Math.min(firstLineOf(entries) ?? Infinity, problems[0]?.line ?? Infinity);
  return prose.flatMap((line) => {
    const { at, text } = line;
    const [, last = ''] = /\.\w+\s+(\S+)\s*$/.exec(text.slice(-128)) ?? [];
    if (DAMAGED_ENTRY.test(text.slice(0, 512)) || isNearlyCrc(last)) return { line: at, message: malformedMessage() };
    if (reportsFailure(line)) return { line: at, message: notHashedMessage() };
    return at < first || headings.has(at) ? [] : { line: at, message: t('This line is not a checksum entry.') };
  });
}

/** Returns the lines that matched no tool's format, and that are not part of any of `entries`. */
export function unusedLines(
  { unparsedLines: unparsedLines }: KnownFormatsResult,
  entries: readonly Entry[],
): UnparsedLine[] {
  const used = new Set<number | undefined>();
  for (const { firstLine, lastLine, nameSpan } of entries) {
    used.add(nameSpan?.line);
    for (let line = firstLine; line <= lastLine; line++) used.add(line);
  }
  return unparsedLines.filter(({ at }) => !used.has(at));
}

function firstLineOf(entries: EntryTable): number | undefined {
  return entries.length > 0 ? entries.entryAt(0).firstLine : undefined;
}
