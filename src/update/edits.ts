// Edits to the text of a checksum file. Each keeps the file's own format.
import { t } from '@vscode/l10n';
import { unique } from '../common/collections';
import { printLike, reverseBytes } from '../digests/encodings';
import { ANY_ETAG } from '../digests/etag';
import type { Hashed } from '../engine/engine';
import type { Base } from '../checksums/finding/base';
import { isAbsoluteName, toForwardSlashes } from '../checksums/finding/folders';
import type { Entry, TextSpan } from '../checksums/reading/entry';
import type { ChecksumList } from '../checksums/reading/list';
import { ESCAPABLE, ESCAPED } from '../checksums/reading/name-codecs';
import { hashSourceOf, type Row, type Source } from '../verify';
import { replacementFinder } from './pins';

/** A replacement for one span of text. Edits change only parts of the existing lines, so they preserve any format. */
export interface Edit {
  readonly span: TextSpan;
  readonly text: string;
}

/** Returns the reason why the checksum file must not be edited, or `undefined` if it may be. */
export function whyNotEditable(list: Omit<ChecksumList, 'entries'>): string | undefined {
  if (list.isSigned) return t('This file is signed, and any edit would break the signature.');
  if (list.embedding?.fixRefusal !== undefined) return list.embedding.fixRefusal;
  if (list.encoding.isRaw && !list.encoding.takesRaw)
    return t(
      'This checksum file cannot be edited safely, because some file names in it use an old text encoding. Create it again instead.',
    );
  if (list.encoding.isMixed)
    return t(
      'This checksum file cannot be edited safely, because it mixes text encodings. First save it as UTF-8 in a text editor.',
    );
  return list.isNulEnded ? t('Hashwright cannot edit a checksum file whose lines end in NUL characters.') : undefined;
}

/** Returns the edits that update the entries in `rows` to the current hashes and sizes of their files. */
export function updateDigests(report: Source, rows: readonly Row[]): Edit[] {
  const corrections = algorithmCorrections(report);
  const replaced = report.list.embedding && replacementFinder(report);
  const editsFor = (row: Row, file: Hashed): Edit[] | undefined => {
    const { pin } = row.entry.extras ?? {};
    if (!pin || !replaced) return hashAndSizeEdits(report.list, row, file, corrections);
    const digests = replaced(row.entry, pin);
    if (typeof digests === 'string') return undefined;
    const edits = digests.flatMap(({ algorithm: stated, expected, span, print }) => {
      const algorithm = row.entry.isStated ? stated : correctedAlgorithm(row, corrections);
      const digest = file.digests[algorithm.id];
      return digest === undefined || digest === expected ? [] : { span, text: print(algorithm, digest) };
    });
    return [...edits, ...sizeEdits(row, file)];
  };
  return uniqueEdits(rows.flatMap((row) => (row.file && !row.isRenamed ? (editsFor(row, row.file) ?? []) : [])));
}

/**
 * Returns an edit that allows a row's inline code, by adding its hash after the last hash of the directive that applies
 * to it.
 */
export function addToPolicy({ lines }: ChecksumList, row: Row): Edit[] {
  const last = row.entry.extras?.pin?.choices.at(-1);
  const source = hashSourceOf(row);
  if (!last?.isReplaceable || source === undefined) return [];
  // Insert before the last hash's closing quote, and copy the way that quote is written, such as `&#39;`.
  const { line, end, endLine = line } = last.span;
  const quote = /^&[#\w]+;/.exec(lines.at(endLine)?.slice(end, end + 12) ?? '')?.[0] ?? "'";
  return [{ span: { line: endLine, start: end, end }, text: `${quote} ${quote}${source.slice(1, -1)}` }];
}

/** Returns the edits that remove the entries, or `undefined` if their lines also contain other text. */
export function removeEntries(entries: readonly Entry[]): Edit[] | undefined {
  if (entries.some(({ extras }) => extras?.isEmbedded)) return undefined;
  const lines = entries.flatMap(({ firstLine, lastLine, nameSpan, extras }) => [
    nameSpan?.line ?? firstLine,
    ...Array.from({ length: lastLine - firstLine + 1 }, (_, index) => firstLine + index),
    extras?.size?.span.line ?? firstLine,
  ]);
  return unique(lines).map((line) => ({ span: { line, start: 0, endLine: line + 1, end: 0 }, text: '' }));
}

/**
 * Returns the edits that rename the entries, or `undefined` if the format or the encoding cannot represent the name.
 * `newName` is relative to the base folder.
 */
export function renameEntries({ list, base }: Source, entries: readonly Entry[], newName: string): Edit[] | undefined {
  const edits: Edit[] = [];
  for (const { nameSpan, nameCodec, name: oldName, extras } of entries) {
    if (
      !nameSpan ||
      !(list.encoding.takesRaw ?? newName.isWellFormed()) ||
      list.encoding.canEncode?.(newName) === false
    )
      return undefined;
    const name = inStyleOf(oldName, newName, base);
    const plain = nameCodec.write(name);
    const text = plain ?? (nameCodec === ESCAPABLE ? ESCAPED.write(name) : undefined);
    if (text === undefined) return undefined;
    edits.push({ span: nameSpan, text });
    const indent = list.lines.at(nameSpan.line)?.search(/\S/) ?? 0;
    if (plain === undefined) edits.push({ span: { line: nameSpan.line, start: indent, end: indent }, text: '\\' });
    // Also rename the `SIZE (name)` line of a BSD ports distinfo file.
    const sizeLine = extras?.size?.span.line ?? nameSpan.line;
    if (sizeLine !== nameSpan.line) edits.push({ span: { line: sizeLine, start: 6, end: 6 + oldName.length }, text });
  }
  return uniqueEdits(edits);
}

/**
 * Applies edits to `lines`, and returns the text. The first of `lines` is line `firstLine` of the file, and the spans
 * of `edits` use the file's line numbers.
 */
export function applyEdits(lines: readonly string[], edits: readonly Edit[], firstLine = 0): string {
  const starts = [0];
  for (const line of lines) starts.push((starts.at(-1) ?? 0) + line.length + 1);
  return applyToText(lines.join('\n'), starts, edits, firstLine);
}

/** Applies edits to `text`. `starts` has the offset of each of its lines. */
export function applyToText(text: string, starts: readonly number[], edits: readonly Edit[], firstLine = 0): string {
  const offset = (line: number, column: number): number =>
    Math.min((starts[line - firstLine] ?? text.length) + column, text.length);
  const placed = edits.map(({ span, text }) => ({
    from: offset(span.line, span.start),
    to: offset(span.endLine ?? span.line, span.end),
    text,
  }));
  let result = '';
  let position = 0;
  for (const edit of placed.sort((a, b) => a.from - b.from || a.to - b.to)) {
    result += text.slice(position, edit.from) + edit.text;
    position = edit.to;
  }
  return result + text.slice(position);
}

export type AlgorithmCorrections = ReadonlyMap<Row['algorithm'], Row['algorithm']>;

/**
 * Maps each guessed algorithm to the one that actually matched. In a file of unlabelled BLAKE3 hashes, a changed file
 * must not get a SHA-256 hash.
 */
export function algorithmCorrections(report: Source): AlgorithmCorrections {
  return new Map(
    report.rows
      .filter(({ status, entry }) => status === 'ok' && !entry.isStated)
      .map((row) => [row.entry.algorithm, row.algorithm]),
  );
}

export function hashAndSizeEdits(
  list: ChecksumList,
  row: Row,
  file: Hashed,
  corrections: AlgorithmCorrections,
): Edit[] | undefined {
  const { digestSpan, extras } = row.entry;
  const algorithm = correctedAlgorithm(row, corrections);
  const digest = file.digests[algorithm.id];
  if (digest === undefined || row.entry.algorithm === ANY_ETAG) return undefined;
  const text = printLike(algorithm, extras?.isLittleEndian ? reverseBytes(digest) : digest, textOf(list, digestSpan));
  return [{ span: digestSpan, text }, ...sizeEdits(row, file)];
}

function correctedAlgorithm({ entry, status, algorithm }: Row, corrections: AlgorithmCorrections): Row['algorithm'] {
  return entry.isStated || status === 'ok' ? algorithm : (corrections.get(algorithm) ?? algorithm);
}

function sizeEdits({ entry: { extras } }: Row, file: Hashed): Edit[] {
  return extras?.size ? [{ span: extras.size.span, text: String(file.size) }] : [];
}

function textOf({ lines }: ChecksumList, { line, start, end, endLine = line }: TextSpan): string {
  const text = lines.slice(line, endLine + 1).join('\n');
  return text.slice(start, text.length - (lines.at(endLine)?.length ?? 0) + end);
}

/**
 * Writes `name` in the same style as the listed name `model`. The prefix that was removed from every name is added
 * back.
 */
function inStyleOf(templateName: string, name: string, { prefix, folder }: Base): string {
  if (
    prefix === '' &&
    isAbsoluteName(toForwardSlashes(templateName)) &&
    templateName.startsWith('/') === folder.startsWith('/')
  ) {
    const parts = toForwardSlashes(folder).replace(/\/$/, '').split('/');
    const steps = name.split('/');
    const climbs = steps.filter((step) => step === '..').length;
    if (isAbsoluteName(name)) return name;
    return [...parts.slice(0, parts.length - climbs), ...steps.slice(climbs)].join(
      templateName.includes('/') ? '/' : '\\',
    );
  }
  if (prefix === '') return templateName.startsWith('./') ? `./${name}` : name;
  return templateName.includes('\\') ? (prefix + name).replaceAll('/', '\\') : prefix + name;
}

/** Removes duplicate edits of the same span. They occur because the entries on one line share a name and a size. */
export function uniqueEdits(edits: readonly Edit[]): Edit[] {
  return [...new Map(edits.map((edit) => [`${edit.span.line}:${edit.span.start}:${edit.span.end}`, edit])).values()];
}
