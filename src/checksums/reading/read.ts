import { t } from '@vscode/l10n';
import { Pacer } from '../../common/pace';
import type { Algorithm } from '../../digests/catalogue';
import { noted } from './claim';
import { cutLines } from './cut-lines';
import type { Text } from './decode';
import { givenStatement } from './file-name';
import { asFolded, type FoldedList } from './folding';
import { isIdleComment, readGenerally } from './general';
import { keepApart, withSubject } from './implied-names';
import type { ChecksumList, Neighbours } from './list';
import { Page } from './page';
import { isTyped, linesBesideEntries, strayLines } from './prose';
import { refusalOf } from './refusals';
import { withoutRereadings } from './rereading';
import { survey, type Survey } from './survey';

export interface ReadOptions {
  /** The checksum file's own name, which may state the algorithm or the file that it is about. */
  readonly fileName: string;
  readonly around: Neighbours;
  /** Overrules the file's name, but not a tag or a heading. */
  readonly algorithm?: Algorithm | undefined;
  /** As `sha256sum --strict`: a line that is not an entry or a `#` comment is a problem, even a title. */
  readonly isStrict?: boolean | undefined;
  readonly signal?: AbortSignal | undefined;
}

const GENERAL = 'text';

/** Every digest in the text ends up in an entry, a problem or a comment. */
export async function readList(text: Text, options: ReadOptions): Promise<ChecksumList> {
  return (await read(text, options, false)).list;
}

/** The same list, with few objects if a tool wrote it. */
export async function readFolded(text: Text, options: ReadOptions): Promise<FoldedList> {
  const { list, runs } = await read(text, options, true);
  return asFolded(list, runs);
}

async function read(
  text: Text,
  options: ReadOptions,
  mayFold: boolean,
): Promise<{ list: ChecksumList; runs?: Survey['runs'] }> {
  const { fileName, around, algorithm, signal } = options;
  const page = new Page(text.lines, fileName, text.isNulEnded);
  const { isSigned } = page.envelope;
  const common = { ...text, isSigned };
  const refusal = refusalOf(page);
  if (refusal !== undefined)
    return { list: { ...common, format: undefined, entries: [], problems: [{ message: refusal }] } };

  const pacer = new Pacer(signal);
  const given = givenStatement(fileName, algorithm);
  const surveyed = await survey(page, given, around, pacer, mayFold && !isSigned && page.envelope.armour.size === 0);
  if (surveyed.runs.size > 0 && needsEveryEntry(page, surveyed)) return read(text, options, false);
  const typed = await readGenerally(page, surveyed.leftovers, surveyed.entries, around, pacer);
  const [tools, general] = withoutRereadings(surveyed, typed);
  const isDocument = isTyped(page, tools, general);
  const found = general.entries.length === 0 ? tools.entries : [...tools.entries, ...general.entries];
  if (general.entries.length + tools.doubted.length > 0) found.sort((a, b) => a.digestSpan.line - b.digestSpan.line);

  const entries = keepApart(await withSubject(page, found, around));
  const unsigned = isSigned ? entries.filter(({ digestSpan }) => !page.envelope.partAt(digestSpan.line)) : [];
  const outside = t('This entry is outside the signed part.');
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
        ? t('This is a detached signature, which holds no checksums.')
        : t('No checksum entries were found.'),
    });
  }
  const isUnsigned = new Set(unsigned);
  const formats = [
    ...tools.formats,
    ...(general.entries.length > 0 || (isDocument && general.prose.length > 0) ? [GENERAL] : []),
  ];
  const list = {
    ...common,
    format: entries.length > 0 ? formats.join(' + ') : undefined,
    entries:
      unsigned.length === 0 ? entries : entries.map((entry) => (isUnsigned.has(entry) ? noted(entry, outside) : entry)),
    problems,
  };
  return { list, runs: surveyed.runs };
}

/** What is typed, and a name that is implied, are read against all that the tools' grammars have found. */
function needsEveryEntry(page: Page, { leftovers, entries }: Survey): boolean {
  return !leftovers.every((leftover) => isIdleComment(page, leftover)) || entries.some(({ nameSpan }) => !nameSpan);
}
