import { t } from '@vscode/l10n';
import { Pacer } from '../../common/pace';
import type { Algorithm } from '../../digests/catalogue';
import { withNote } from './raw-entry';
import { findTruncatedLines } from './truncated-lines';
import type { DecodedLines } from './decode';
import { EntryTable } from './entry-table';
import { defaultAlgorithmHint } from './file-name';
import { readFreeForm } from './free-form';
import { markAmbiguousUrls, subjectOf, withSubject } from './implied-names';
import type { Entry } from './entry';
import type { ChecksumList, SiblingFiles } from './list';
import { withChanges, withEntries } from './merging';
import { ChecksumText } from './checksum-text';
import { isHandWritten, unusedLines, strayLineProblems } from './prose';
import { refusalOf } from './refusals';
import { resolveSuspiciousLines } from './suspicious-lines';
import { parseKnownFormats } from './known-formats';

export interface ReadOptions {
  /** The checksum file's own name, which may state the algorithm or the file that it covers. */
  readonly fileName: string;
  readonly siblings: SiblingFiles;
  /** Overrides the algorithm in the file's name, but not one in a tag or a heading. */
  readonly algorithm?: Algorithm | undefined;
  /** Like `sha256sum --strict`: any line that is not an entry or a `#` comment is a problem, even a title. */
  readonly isStrict?: boolean | undefined;
  /** Reads the separate file that names this file's columns, if there is one. */
  readonly readColumnLabels?: (() => Promise<string[]>) | undefined;
  readonly signal?: AbortSignal | undefined;
}

const FREE_FORM = 'text';
const MANY_COLUMNS = /\S {2}\w{8,140} {2}\w{8,140} {2}\w{8}/;

/** Parses a plain checksum file. Every digest in the text ends up in an entry, a problem or a comment. */
export async function readList(text: DecodedLines, options: ReadOptions): Promise<ChecksumList> {
  const { fileName, siblings, algorithm, signal } = options;
  const hasManyColumns = MANY_COLUMNS.test(text.lines.at(0) ?? '');
  const columnLabels = hasManyColumns ? await options.readColumnLabels?.() : undefined;
  const subject = await subjectOf(fileName, text.lines, siblings);
  const checksumText = new ChecksumText(text.lines, fileName, text.isNulEnded, subject, columnLabels);
  const { isSigned } = checksumText.envelope;
  const common = { isSigned, ...text };
  const refusal = refusalOf(checksumText);
  if (refusal !== undefined)
    return { ...common, format: undefined, entries: new EntryTable(), problems: [{ message: refusal }] };

  const pacer = new Pacer(signal);
  const given = defaultAlgorithmHint(fileName, algorithm);
  const parsed = await parseKnownFormats(checksumText, given, siblings, pacer);
  const unresolved = await readFreeForm(checksumText, parsed.unparsedLines, parsed.entries, siblings, pacer);
  const [tools, freeForm] = resolveSuspiciousLines(checksumText, parsed, unresolved);
  const allowsProse = isHandWritten(checksumText, tools, freeForm);
  const found = withEntries(tools.entries, freeForm.entries, checksumText.lines);

  const entries = markAmbiguousUrls(checksumText, await withSubject(checksumText, found, siblings));
  const isUnsigned = ({ digestSpan }: Entry): boolean => !checksumText.envelope.partAt(digestSpan.line);
  const unsigned = isSigned ? entries.filter(isUnsigned) : [];
  const outside = t('This entry is outside the signed part of the file, so anyone could have added it.');
  const problems = [
    ...tools.problems,
    ...freeForm.problems,
    ...(allowsProse ? [] : strayLineProblems(freeForm.prose, tools)),
    ...unsigned.map(({ digestSpan: { line } }) => ({ line, message: outside })),
  ];
  const reported = new Set(problems.map(({ line }) => line));
  const harmless = unusedLines(parsed, freeForm.entries).filter(({ at }) => !reported.has(at));
  if (options.isStrict && entries.length > 0) {
    const isAllowed = (text: string): boolean =>
      text.startsWith('#') || (text.startsWith(';') && tools.formats.has('SFV'));
    for (const at of [...harmless.map(({ at }) => at), ...parsed.fillers].filter(
      (at) => !isAllowed(checksumText.text(at)),
    ))
      problems.push({ line: at, message: t('This line is not a checksum entry.') });
  } else if (!tools.isMarkdown) {
    const lines = harmless.filter(({ isComment }) => !isComment);
    problems.push(...(await findTruncatedLines(checksumText, lines, tools.entries, entries, siblings)));
  }
  problems.sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
  if (entries.length + problems.length === 0) {
    const isDetached =
      isSigned && !checksumText.lines.some((_, line) => checksumText.envelope.partAt(line) !== undefined);
    problems.push({
      message: isDetached
        ? t('This is a signature file, which contains no checksums. Verify the file that it signs.')
        : t('No checksums were found in this file.'),
    });
  }
  const formats = [
    ...tools.formats,
    ...(freeForm.entries.length > 0 || (allowsProse && freeForm.prose.length > 0) ? [FREE_FORM] : []),
  ];
  return {
    ...common,
    format: entries.length > 0 ? formats.join(' + ') : undefined,
    entries:
      unsigned.length === 0
        ? entries
        : withChanges(entries, (entry) => (isUnsigned(entry) ? withNote(entry, outside) : entry), checksumText.lines),
    problems,
    isDocument: formats.includes(FREE_FORM),
    unnamed: unresolved.unnamed?.filter((group) => !isSigned || !group.some(isUnsigned)) ?? [],
  };
}
