import { t } from '@vscode/l10n';
import { groupBy } from '../../common/collections';
import { Pacer } from '../../common/pace';
import type { Algorithm } from '../../digests/catalogue';
import { malformed, notHashed } from './claim';
import type { Text } from './decode';
import { isAboutOtherFiles, statementOfFileName } from './file-name';
import { readGenerally, type GeneralReading } from './general';
import { tellsOfFailure } from './general/faults';
import type { Line } from './general/lines';
import type { ChecksumList, Entry, Neighbours, Problem } from './list';
import { EXTENSION, hasExtension, isBlank, isNearlyCrc } from './looks';
import { Page } from './page';
import { refusalOf } from './refusals';
import { survey, type Survey } from './survey';

export interface ReadOptions {
  /** The checksum file's own name, which may state the algorithm or the file that it is about. */
  readonly fileName: string;
  readonly around: Neighbours;
  /** Overrules the file's name, but not a tag or a heading. */
  readonly algorithm?: Algorithm | undefined;
  readonly signal?: AbortSignal | undefined;
}

const GENERAL = 'text';
/** A word or nothing where the digest should be, then a name; or a name, then something like a CRC. */
const LIKE_ENTRY = new RegExp(
  String.raw` \*[^\s*]{1,200}${EXTENSION}\s*$|^\S{0,200}(?: [ *]|\t)\s*\S{1,200}${EXTENSION}\s*$|^\s*[0-9a-f]{5,19} [ *]\S|${EXTENSION}\s+(?!(?:19|20)\d{6}\b)[0-9a-f]{5,19}\s*$|^(?=\S*\d)[\w+/=?-]{20,200}\s+\S+${EXTENSION}\s*$`,
  'i',
);

/** Every digest in the text ends up in an entry, a problem or a comment. */
export async function readList(
  text: Text,
  { fileName, around, algorithm, signal }: ReadOptions,
): Promise<ChecksumList> {
  const page = new Page(text.lines, fileName, text.isNulEnded);
  const { isSigned } = page.envelope;
  const common = {
    ...text,
    isSigned,
    notes: isSigned ? [...text.notes, t('The signature was not checked.')] : text.notes,
  };
  const refusal = refusalOf(page);
  if (refusal !== undefined) return { ...common, format: undefined, entries: [], problems: [{ message: refusal }] };

  const pacer = new Pacer(signal);
  const given = algorithm ? { label: algorithm.label, algorithms: [algorithm] } : statementOfFileName(fileName);
  const tools = await survey(page, given, around, pacer);
  const general = withoutRereadings(await readGenerally(page, tools.leftovers, tools.entries, around, pacer), tools);
  const isDocument = isTyped(page, tools, general);
  const read = general.entries.length === 0 ? tools.entries : [...tools.entries, ...general.entries];
  if (general.entries.length + tools.doubted.length > 0) read.sort((a, b) => a.digestSpan.line - b.digestSpan.line);

  const entries = keepApart(await withSubject(page, read, around));
  const unsigned = isSigned ? entries.filter(({ digestSpan }) => !page.envelope.partAt(digestSpan.line)) : [];
  const outside = t('This entry is outside the signed part.');
  const problems = [
    ...tools.problems,
    ...general.problems,
    ...(isDocument ? [] : strayLines(general.prose, tools)),
    ...unsigned.map(({ digestSpan: { line } }) => ({ line, message: outside })),
  ].sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
  if (entries.length + problems.length === 0) {
    const isDetached = isSigned && page.lines.every((_, line) => !page.envelope.partAt(line));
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
  return {
    ...common,
    format: entries.length > 0 ? formats.join(' + ') : undefined,
    entries:
      unsigned.length === 0 ? entries : entries.map((entry) => (isUnsigned.has(entry) ? noted(entry, outside) : entry)),
    problems,
  };
}

/** Whether a person wrote the file, so that prose belongs in it. Otherwise it is the output of tools. */
function isTyped(page: Page, tools: Survey, { entries, prose }: GeneralReading): boolean {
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
  const below = prose.filter(({ at }) => at > (tools.entries[0]?.firstLine ?? 0) && !tools.headings.has(at));
  const standsApart = ({ at }: Line): boolean =>
    [at - 1, at + 1].every((near) => lines.has(near) || isBlank(page.text(near)));
  return below.every(standsApart) && below.some(({ text }) => /\w \w+ .*[.!]\s*$/.test(text.slice(-200)));
}

/** In a tool's output, only headings and a preamble are harmless. */
function strayLines(prose: readonly Line[], { entries, problems, headings }: Survey): Problem[] {
  const first = Math.min(entries[0]?.firstLine ?? Infinity, problems[0]?.line ?? Infinity);
  return prose.flatMap((line) => {
    const { at, text } = line;
    const [, last = ''] = /\.\w+\s+(\S+)\s*$/.exec(text.slice(-128)) ?? [];
    if (LIKE_ENTRY.test(text.slice(0, 512)) || isNearlyCrc(last)) return { line: at, message: malformed() };
    if (tellsOfFailure(line)) return { line: at, message: notHashed() };
    return at < first || headings.has(at) ? [] : { line: at, message: t('This line is not a checksum entry.') };
  });
}

/**
 * A doubted line goes back to its tool if the general reader made nothing of it or took another entry's file, or if it
 * could be a real name among lines that the tool plainly wrote.
 */
function withoutRereadings(general: GeneralReading, tools: Survey): GeneralReading {
  if (tools.doubted.length === 0) return general;
  const key = ({ name, algorithm }: Entry): string => `${algorithm.length} ${name}`;
  const rivals = groupBy([...tools.entries, ...general.entries], key);
  const byLine = groupBy(general.entries, ({ firstLine }) => firstLine);
  const restored = new Set<number | undefined>();
  const isToolsOutput = !tools.isMarkdown && tools.entries.length > 0;
  for (const { entries, format, isLikely, isPossible } of tools.doubted) {
    const line = entries[0]?.firstLine ?? 0;
    const [own] = byLine.get(line) ?? [];
    const isTaken =
      own &&
      own.extras?.address === undefined &&
      !tools.isMarkdown &&
      rivals.get(key(own))?.some(({ firstLine }) => firstLine !== line);
    if (!isTaken && !(own ? isLikely && isToolsOutput : isPossible && !tools.isMarkdown)) continue;
    restored.add(line);
    tools.entries.push(
      ...entries.map((entry) => (own ? { ...entry, extras: { ...entry.extras, mayMean: [own.name] } } : entry)),
    );
    tools.formats.add(format);
  }
  return {
    entries: general.entries.filter(({ firstLine }) => !restored.has(firstLine)),
    problems: general.problems.filter(({ line }) => !restored.has(line)),
    prose: general.prose.filter(({ at }) => !restored.has(at)),
  };
}

/** A bare digest in `x.md5` may mean the only `x.*`. `x.zip.md5` means `x.zip`, and never `x.zip.bak`. */
async function withSubject({ subject }: Page, entries: Entry[], around: Neighbours): Promise<Entry[]> {
  if (subject === undefined || hasExtension(subject) || entries.every(({ nameSpan }) => nameSpan)) return entries;
  if ((await around.find(subject)) !== undefined) return entries;
  const endings = new RegExp(`^(?:${EXTENSION})+$`, 'i');
  const [name, ...others] = (await around.names())
    .filter((name) => name.startsWith(subject) && endings.test(name.slice(subject.length)))
    .filter((name) => !isAboutOtherFiles(name) && !/\.(?:part|crdownload|download|tmp|bak|old|orig)$/i.test(name))
    .sort();
  if (name === undefined) return entries;
  const reason = t('The name is ambiguous: it could be {0}.', [name, ...others].join(', '));
  const isTaken = entries.some((entry) => entry.name === name);
  return entries.map((entry) => {
    if (entry.nameSpan || isTaken) return entry;
    return others.length > 0
      ? { ...entry, extras: { refusal: { reason } } }
      : noted(
          { ...entry, name },
          t('The file is the only one beside the checksum file that is called {0}.*.', subject),
        );
  });
}

/** Downloads from two addresses that end alike cannot both be the one file of that name. */
function keepApart(entries: Entry[]): Entry[] {
  const linked = entries.filter(({ extras }) => extras?.address !== undefined);
  if (linked.length < 2) return entries;
  const byName = groupBy(linked, ({ name, algorithm }) => `${algorithm.id} ${name}`);
  const clashing = new Set(
    [...byName.values()].filter((same) => same.some(({ expected }) => expected !== same[0]?.expected)).flat(),
  );
  return entries.map((entry) => {
    if (!clashing.has(entry)) return entry;
    const refusal = {
      reason: t('Several addresses end in {0}, so nothing says which this file is.', entry.name),
      ifPresent: entry.name,
    };
    return { ...entry, name: entry.extras?.address ?? entry.name, extras: { ...entry.extras, refusal } };
  });
}

function noted(entry: Entry, note: string): Entry {
  return { ...entry, extras: { ...entry.extras, note } };
}
