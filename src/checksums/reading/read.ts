import { t } from '@vscode/l10n';
import { Pacer } from '../../common/pace';
import type { Algorithm } from '../../digests/catalogue';
import { noted } from './claim';
import { cutLines } from './cut-lines';
import type { Text } from './decode';
import { EntryTable } from './entry-table';
import { givenStatement } from './file-name';
import { readGenerally } from './general';
import { keepApart, subjectOf, withSubject } from './implied-names';
import type { Entry } from './entry';
import type { ChecksumList, Neighbours } from './list';
import { withChanges, withEntries } from './merging';
import { Page } from './page';
import { isTyped, linesBesideEntries, strayLines } from './prose';
import { refusalOf } from './refusals';
import { withoutRereadings } from './rereading';
import { survey } from './survey';

export interface ReadOptions {
  /** The checksum file's own name, which may state the algorithm or the file that it covers. */
  readonly fileName: string;
  readonly around: Neighbours;
  /** Overrides the algorithm in the file's name, but not one in a tag or a heading. */
  readonly algorithm?: Algorithm | undefined;
  /** Like `sha256sum --strict`: any line that is not an entry or a `#` comment is a problem, even a title. */
  readonly isStrict?: boolean | undefined;
  /** Reads the separate file that names this file's columns, if there is one. */
  readonly readColumnLabels?: (() => Promise<string[]>) | undefined;
  readonly signal?: AbortSignal | undefined;
}

const GENERAL = 'text';
const MANY_COLUMNS = /\S {2}\w{8,140} {2}\w{8,140} {2}\w{8}/;

/** Parses a plain checksum file. Every digest in the text ends up in an entry, a problem or a comment. */
export async function readList(text: Text, options: ReadOptions): Promise<ChecksumList> {
  const { fileName, around, algorithm, signal } = options;
  const hasManyColumns = MANY_COLUMNS.test(text.lines.at(0) ?? '');
  const columnLabels = hasManyColumns ? await options.readColumnLabels?.() : undefined;
  const subject = await subjectOf(fileName, text.lines, around);
  const page = new Page(text.lines, fileName, text.isNulEnded, subject, columnLabels);
  const { isSigned } = page.envelope;
  const common = { isSigned, ...text };
  const refusal = refusalOf(page);
  if (refusal !== undefined)
    return { ...common, format: undefined, entries: new EntryTable(), problems: [{ message: refusal }] };

  const pacer = new Pacer(signal);
  const given = givenStatement(fileName, algorithm);
  const surveyed = await survey(page, given, around, pacer);
  const typed = await readGenerally(page, surveyed.leftovers, surveyed.entries, around, pacer);
  const [tools, general] = withoutRereadings(page, surveyed, typed);
  const isDocument = isTyped(page, tools, general);
  const found = withEntries(tools.entries, general.entries, page.lines);

  const entries = keepApart(page, await withSubject(page, found, around));
  const isUnsigned = ({ digestSpan }: Entry): boolean => !page.envelope.partAt(digestSpan.line);
  const unsigned = isSigned ? entries.filter(isUnsigned) : [];
  const outside = t('This entry is outside the signed part of the file, so anyone could have added it.');
  const problems = [
    ...tools.problems,
    ...general.problems,
    ...(isDocument ? [] : strayLines(general.prose, tools)),
    ...unsigned.map(({ digestSpan: { line } }) => ({ line, message: outside })),
  ];
  const reported = new Set(problems.map(({ line }) => line));
  const harmless = linesBesideEntries(surveyed, general.entries).filter(({ at }) => !reported.has(at));
  if (options.isStrict && entries.length > 0) {
    const isAllowed = (text: string): boolean =>
      text.startsWith('#') || (text.startsWith(';') && tools.formats.has('SFV'));
    for (const at of [...harmless.map(({ at }) => at), ...surveyed.fillers].filter((at) => !isAllowed(page.text(at))))
      problems.push({ line: at, message: t('This line is not a checksum entry.') });
  } else if (!tools.isMarkdown) {
    const lines = harmless.filter(({ isComment }) => !isComment);
    problems.push(...(await cutLines(page, lines, tools.entries, entries, around)));
  }
  problems.sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
  if (entries.length + problems.length === 0) {
    const isDetached = isSigned && !page.lines.some((_, line) => page.envelope.partAt(line) !== undefined);
    problems.push({
      message: isDetached
        ? t('This is a signature file, which contains no checksums. Verify the file that it signs.')
        : t('No checksums were found in this file.'),
    });
  }
  const formats = [
    ...tools.formats,
    ...(general.entries.length > 0 || (isDocument && general.prose.length > 0) ? [GENERAL] : []),
  ];
  return {
    ...common,
    format: entries.length > 0 ? formats.join(' + ') : undefined,
    entries:
      unsigned.length === 0
        ? entries
        : withChanges(entries, (entry) => (isUnsigned(entry) ? noted(entry, outside) : entry), page.lines),
    problems,
    isDocument: formats.includes(GENERAL),
    unnamed: typed.unnamed?.filter((group) => !isSigned || !group.some(isUnsigned)) ?? [],
  };
}
