// Reads checksum files that are not in Unicode. The bytes do not reveal the code page, so it is inferred from the names
// of the files on disk.
import { t } from '@vscode/l10n';
import type * as Iconv from '@vscode/iconv-lite-umd';
import { fromRawBytes } from '../../common/raw-names';
import { splitLines, UTF8, type DecodedLines } from './decode';
import { Lines } from './lines';
import type { ChecksumList, Encoding } from './list';
import { readList, type ReadOptions } from './read';

/** Maps VS Code's encoding ids to labels, most likely first. */
const CODE_PAGES: Readonly<Record<string, string>> = {
  windows1252: 'Windows-1252',
  gbk: 'GBK',
  shiftjis: 'Shift-JIS',
  euckr: 'EUC-KR',
  cp950: 'Big5',
  ...Object.fromEntries(
    [1251, 1250, 1253, 1254, 1255, 1256, 1257, 1258, 874].map((n) => [`windows${n}`, `Windows-${n}`]),
  ),
  ...Object.fromEntries(
    [437, 850, 852, 866, 737, 775, 855, 857, 860, 861, 862, 863, 864, 865, 869].map((number) => [
      `cp${number}`,
      `DOS ${number}`,
    ]),
  ),
  koi8r: 'KOI8-R',
};
const DOUBLE_BYTE = ['gbk', 'shiftjis', 'euckr', 'cp950'];
/** Each code page is tried on this many lines. */
const MAX_SAMPLE_LINES = 3000;
const NOT_ASCII = /[^\0-\x7f]/;

interface Trial {
  readonly encoding: Encoding;
  readonly decode: (line: string) => string;
  /** The existing files that the decoded names refer to. */
  readonly files: readonly string[];
  readonly problems: number;
}

export async function readInCodePage(bytes: Uint8Array, options: ReadOptions): Promise<ChecksumList> {
  const raw = await withRawNames(bytes, options);
  if (raw) return readList(raw, options);
  const { text, trials } = await tryCodePages(bytes, Object.keys(CODE_PAGES), options);
  return readAs(text, trials, options);
}

/**
 * Decodes the text as `md5sum -c` does, keeping raw bytes. Returns `undefined` unless a file exists whose name has
 * exactly the bytes of a listed name that is not UTF-8.
 */
async function withRawNames(bytes: Uint8Array, options: ReadOptions): Promise<DecodedLines | undefined> {
  const encoding = { id: 'utf8', label: t('UTF-8 and raw bytes'), isRaw: true };
  for (const style of bytes.includes(0xed) ? (['unix', 'windows'] as const) : (['unix'] as const)) {
    const text = await splitLines(fromRawBytes(bytes, style), encoding, options.signal);
    const { entries } = await readList(text, options);
    for (const { name } of entries)
      if (!name.isWellFormed() && (await options.siblings.find(name)) !== undefined) return text;
  }
  return undefined;
}

/**
 * Checks whether valid UTF-8 may really be in a code page. A few Chinese or Korean characters can be valid UTF-8 by
 * chance.
 */
export function mayBeInCodePage(byteCount: number, { encoding, lines }: DecodedLines): boolean {
  return byteCount <= 1 << 16 && encoding === UTF8 && !lines.traits.isAscii;
}

/** Reads the file again in the double-byte code pages. Returns `list` unless one of them finds more files. */
export async function retryInCodePages(
  bytes: Uint8Array,
  list: ChecksumList,
  options: ReadOptions,
): Promise<ChecksumList> {
  if (bytes[0] === 0xef) return list;
  const names = list.entries.names().filter((name) => NOT_ASCII.test(name));
  if (names.length === 0 || names.length > 8 || (await filesOf(names, options)).length > 0) return list;
  if (!(await options.siblings.names()).some((name) => /[\u2e80-\ud7ff]/.test(name))) return list;
  const { text, trials } = await tryCodePages(bytes, DOUBLE_BYTE, options);
  return (trials[0]?.files.length ?? 0) > (await filesOf(list.entries.names(), options)).length
    ? readAs(text, trials, options)
    : list;
}

/**
 * Returns the encoding for text that an editor has decoded and will save. `id` is the editor's name for the encoding.
 */
export async function encodingNamed(id: string): Promise<Encoding> {
  return id.startsWith('utf')
    ? { id, label: id.startsWith('utf8') ? 'UTF-8' : 'UTF-16' }
    : toEncoding(await loadIconv(), id);
}

async function readAs(
  text: DecodedLines,
  [best, second]: readonly Trial[],
  options: ReadOptions,
): Promise<ChecksumList> {
  if (!best) throw new RangeError('DOS 437 decodes any byte');
  const { encoding, decode, files } = best;
  const note = encoding.isMixed
    ? t('Some lines are not UTF-8 and were read as {0}.', encoding.label)
    : t('This file is not UTF-8, and was read as {0}.', encoding.label);
  const list = await readList(
    { ...text, lines: Lines.of(text.lines.slice().map(decode)), encoding, notes: [note] },
    options,
  );
  if (await isCodePageUnconfirmed(list, options)) {
    const message = t(
      'The encoding of this checksum file is unclear, because too few of its files were found. Save it as UTF-8.',
    );
    return { ...list, problems: [...list.problems, { message }] };
  }
  if (second?.files.length !== files.length || second.files.every((file, index) => file === files[index])) return list;
  const message = t(
    'The file names could be in {0} or in {1}, and each refers to different files. Save the checksum file as UTF-8.',
    second.encoding.label,
    encoding.label,
  );
  return { ...list, problems: [{ message }, ...list.problems] };
}

/**
 * Checks whether the code page was chosen without evidence. With the wrong code page, an existing file that was not in
 * the excerpt would be reported as missing.
 */
async function isCodePageUnconfirmed({ lines, entries }: ChecksumList, { siblings }: ReadOptions): Promise<boolean> {
  const nonAscii = entries.filter(({ name }) => NOT_ASCII.test(name));
  if (lines.length <= MAX_SAMPLE_LINES || 3 * nonAscii.length <= MAX_SAMPLE_LINES) return false;
  for (const { name } of nonAscii) if ((await siblings.find(name)) !== undefined) return false;
  return true;
}

/**
 * Tries each code page on an excerpt, and returns the trials, best first. In `text`, each character represents one
 * byte.
 */
async function tryCodePages(
  bytes: Uint8Array,
  ids: readonly string[],
  options: ReadOptions,
): Promise<{ text: DecodedLines; trials: Trial[] }> {
  const iconv = await loadIconv();
  const hasBom = bytes.subarray(0, 3).join() === '239,187,191';
  const text = await splitLines(iconv.decode(bytes.subarray(hasBom ? 3 : 0), 'latin1'), UTF8, options.signal);
  const inCodePage = (id: string, line: string): string =>
    NOT_ASCII.test(line) ? iconv.decode(iconv.encode(line, 'latin1'), id) : line;
  const inUtf8 = (line: string): string | undefined => {
    const decoded = inCodePage('utf8', line);
    return decoded.includes('\ufffd') ? undefined : decoded;
  };
  const sample = excerpt(text.lines.slice());
  // A checksum file that several programs appended to can be partly UTF-8.
  const mayMix =
    ids.length > DOUBLE_BYTE.length && sample.some((line) => NOT_ASCII.test(line) && inUtf8(line) !== undefined);
  const trials: Trial[] = [];
  const tried = new Set<string>();
  for (const isMixed of mayMix ? [true, false] : [false]) {
    for (const id of ids) {
      const decode = (line: string): string => (isMixed ? inUtf8(line) : undefined) ?? inCodePage(id, line);
      const lines = sample.map(decode);
      const whole = lines.join('\n');
      if (whole.includes('\ufffd') || tried.has(whole)) continue;
      tried.add(whole);
      const list = await readList({ ...text, lines: Lines.of(lines) }, options);
      const encoding = { ...toEncoding(iconv, id), ...((isMixed || hasBom) && { isMixed: true }) };
      trials.push({
        encoding,
        decode,
        files: await filesOf(list.entries.names(), options),
        problems: list.problems.length,
      });
    }
  }
  return { text, trials: trials.sort((a, b) => b.files.length - a.files.length || a.problems - b.problems) };
}

/** Returns a sample of the lines: the first ones, and non-ASCII lines with their neighbours. */
function excerpt(lines: readonly string[]): readonly string[] {
  if (lines.length <= MAX_SAMPLE_LINES) return lines;
  const nonAscii = lines.flatMap((line, at) => (NOT_ASCII.test(line) ? at : []));
  const spread = nonAscii.filter((_, index) => index % Math.ceil((3 * nonAscii.length) / MAX_SAMPLE_LINES) === 0);
  const chosen = new Set([...Array(20).keys(), ...spread.flatMap((at) => [at - 1, at, at + 1])]);
  return lines.filter((_, at) => chosen.has(at));
}

async function filesOf(names: readonly string[], { siblings }: ReadOptions): Promise<string[]> {
  const files = new Set<string | undefined>();
  for (const name of names) files.add(await siblings.find(name));
  return [...files].filter((file) => file !== undefined);
}

function toEncoding(iconv: typeof Iconv, id: string): Encoding {
  return { id, label: CODE_PAGES[id] ?? id, canEncode: (name) => iconv.decode(iconv.encode(name, id), id) === name };
}

/** Loads iconv on demand. Its tables are as large as the rest of the extension, and few checksum files need them. */
export async function loadIconv(): Promise<typeof Iconv> {
  return ((await import('@vscode/iconv-lite-umd')) as unknown as { default: typeof Iconv }).default;
}
