// Whether lines that are no entries belong in a list.
import { t } from '@vscode/l10n';
import { malformed, notHashed } from './claim';
import type { EntryTable } from './entry-table';
import { statementOfFileName } from './file-name';
import type { GeneralReading } from './general';
import { tellsOfFailure } from './general/faults';
import type { Leftover, Line } from './general/lines';
import type { Entry } from './entry';
import type { Problem } from './list';
import { EXTENSION, isBlank, isNearlyCrc } from './looks';
import type { Page } from './page';
import type { Survey } from './survey';

/** A word or nothing where the digest should be, then a name; or a name, then something like a CRC. */
const LIKE_ENTRY = new RegExp(
  String.raw` \*[^\s*]{1,200}${EXTENSION}\s*$|^\S{0,200}(?: [ *]|\t)\s*\S{1,200}${EXTENSION}\s*$|^\s*[0-9a-f]{5,19} [ *]\S|${EXTENSION}\s+(?!(?:19|20)\d{6}\b)[0-9a-f]{5,19}\s*$|^(?=\S*\d)[\w+/=?-]{20,200}\s+\S+${EXTENSION}\s*$`,
  'i',
);

/** Whether a person wrote the file, so that prose belongs in it. Otherwise it is the output of tools. */
export function isTyped(page: Page, tools: Survey, { entries, prose }: GeneralReading): boolean {
  if (tools.isMarkdown || entries.length >= tools.entries.length) return true;
  if (/^(?:readme|release[-_ ]?notes|announce|news|changes|changelog)|\.(?:rst|adoc|eml)$/i.test(page.fileName))
    return true;
  // Copied from a terminal, with the commands.
  if (
    prose.some(({ text }) =>
      /^(?:\S{0,80}[$%]|(?:PS )?[A-Z]:\\.{0,200}>) ?\S*(?:sum|hash|md5|sha|certutil|openssl)/i.test(text),
    )
  )
    return true;
  if (statementOfFileName(page.fileName) && !/\.txt$/i.test(page.fileName)) return false;
  // Paragraphs that stand apart from the entries, with sentences in them.
  const lines = new Set(prose.map(({ at }) => at));
  const below = prose.filter(({ at }) => at > (firstLineOf(tools.entries) ?? 0) && !tools.headings.has(at));
  const standsApart = ({ at }: Line): boolean =>
    [at - 1, at + 1].every((near) => lines.has(near) || isBlank(page.text(near)));
  return below.every(standsApart) && below.some(({ text }) => /\w \w+ .*[.!]\s*$/.test(text.slice(-200)));
}

/** In a tool's output, only headings and a preamble are harmless. */
export function strayLines(prose: readonly Line[], { entries, problems, headings }: Survey): Problem[] {
  const first = Math.min(firstLineOf(entries) ?? Infinity, problems[0]?.line ?? Infinity);
  return prose.flatMap((line) => {
    const { at, text } = line;
    const [, last = ''] = /\.\w+\s+(\S+)\s*$/.exec(text.slice(-128)) ?? [];
    if (LIKE_ENTRY.test(text.slice(0, 512)) || isNearlyCrc(last)) return { line: at, message: malformed() };
    if (tellsOfFailure(line)) return { line: at, message: notHashed() };
    return at < first || headings.has(at) ? [] : { line: at, message: t('This line is not a checksum entry.') };
  });
}

/** The lines that no tool's grammar read, and that are not part of one of these other entries. */
export function linesBesideEntries({ leftovers }: Survey, entries: readonly Entry[]): Leftover[] {
  const used = new Set<number | undefined>();
  for (const { firstLine, lastLine, nameSpan } of entries) {
    used.add(nameSpan?.line);
    for (let line = firstLine; line <= lastLine; line++) used.add(line);
  }
  return leftovers.filter(({ at }) => !used.has(at));
}

function firstLineOf(entries: EntryTable): number | undefined {
  return entries.length > 0 ? entries.entryAt(0).firstLine : undefined;
}
