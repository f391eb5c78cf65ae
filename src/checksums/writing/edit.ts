import { t } from '@vscode/l10n';
import { groupBy, unique } from '../../common/collections';
import { printLike, reverseBytes } from '../../digests/encodings';
import { ANY_ETAG } from '../../digests/etag';
import type { Hashed } from '../../engine/engine';
import { describeError } from '../../engine/results';
import type { Base } from '../finding/base';
import { isAbsoluteName, slashed } from '../finding/folders';
import type { ChecksumList, Entry, Span } from '../reading/list';
import { ESCAPABLE, ESCAPED } from '../reading/spellings';
import type { Audit, Unlisted } from '../verifying/audit';
import { hashSourceOf } from '../verifying/inline';
import type { Report, Row } from '../verifying/report';
import type { Omission } from './create';
import { replacements } from './pins';
import { unwritableName } from './write';

/** Every edit rewrites spans of the lines that are there, which is how it keeps any dialect. */
export interface Edit {
  readonly span: Span;
  readonly text: string;
}

/** Why the list must not be edited, if there is a reason. */
export function whyNotEditable(list: Omit<ChecksumList, 'entries'>): string | undefined {
  if (list.isSigned) return t('This file is signed, and any edit would break the signature.');
  if (list.embedding?.fixRefusal !== undefined) return list.embedding.fixRefusal;
  if (list.encoding.isRaw && !list.encoding.takesRaw)
    return t('This file has names that are not Unicode, and an edit would damage them. Create it anew instead.');
  if (list.encoding.isMixed)
    return t('This file mixes encodings, and an edit would damage it. Save it as UTF-8 first.');
  return list.isNulEnded ? t('A file with NUL-ended records cannot be edited.') : undefined;
}

/** Makes the entries of one file say what the file is now. */
export function updateDigests(report: Report, rows: readonly Row[]): Edit[] {
  const meant = meantAlgorithms(report);
  const replaced = report.list.embedding && replacements(report);
  const editsFor = (row: Row, file: Hashed): Edit[] | undefined => {
    const { pin } = row.entry.extras ?? {};
    if (!pin || !replaced) return describeFile(report.list, row, file, meant);
    const digests = replaced(row.entry, pin);
    if (typeof digests === 'string') return undefined;
    const edits = digests.flatMap(({ algorithm: stated, expected, span, print }) => {
      const algorithm = row.entry.isStated ? stated : meantFor(row, meant);
      const digest = file.digests[algorithm.id];
      return digest === undefined || digest === expected ? [] : { span, text: print(algorithm, digest) };
    });
    return [...edits, ...sizeOf(row, file)];
  };
  return distinct(rows.flatMap((row) => (row.file && editsFor(row, row.file)) ?? []));
}

/** Admits a row's inline code with one more hash, after the last of the directive that governs it. */
export function addToPolicy({ lines }: ChecksumList, row: Row): Edit[] {
  const [last, source] = [row.entry.extras?.pin?.choices.at(-1), hashSourceOf(row)];
  if (!last?.isReplaceable || source === undefined) return [];
  // Inside the last one's closing quote, so as to borrow the way that quotes are written here.
  const { line, end, endLine = line } = last.span;
  const quote = /^&[#\w]+;/.exec(lines.at(endLine)?.slice(end, end + 12) ?? '')?.[0] ?? "'";
  return [{ span: { line: endLine, start: end, end }, text: `${quote} ${quote}${source.slice(1, -1)}` }];
}

/** Nothing if their lines hold more than these entries. */
export function removeEntries(entries: readonly Entry[]): Edit[] | undefined {
  if (entries.some(({ extras }) => extras?.isEmbedded)) return undefined;
  const lines = entries.flatMap(({ firstLine, lastLine, nameSpan, extras }) => [
    nameSpan?.line ?? firstLine,
    ...Array.from({ length: lastLine - firstLine + 1 }, (_, index) => firstLine + index),
    extras?.size?.span.line ?? firstLine,
  ]);
  return unique(lines).map((line) => ({ span: { line, start: 0, endLine: line + 1, end: 0 }, text: '' }));
}

/** `newName` is relative to the base folder. Nothing if the dialect or the encoding cannot hold it. */
export function renameEntries({ list, base }: Report, entries: readonly Entry[], newName: string): Edit[] | undefined {
  const edits: Edit[] = [];
  for (const { nameSpan, spelling, name: oldName, extras } of entries) {
    if (!nameSpan || !(list.encoding.takesRaw ?? newName.isWellFormed()) || list.encoding.holds?.(newName) === false)
      return undefined;
    const name = inStyleOf(oldName, newName, base);
    const plain = spelling.write(name);
    const text = plain ?? (spelling === ESCAPABLE ? ESCAPED.write(name) : undefined);
    if (text === undefined) return undefined;
    edits.push({ span: nameSpan, text });
    const indent = list.lines.at(nameSpan.line)?.search(/\S/) ?? 0;
    if (plain === undefined) edits.push({ span: { line: nameSpan.line, start: indent, end: indent }, text: '\\' });
    // The `SIZE (name)` line of a ports distinfo.
    const sizeLine = extras?.size?.span.line ?? nameSpan.line;
    if (sizeLine !== nameSpan.line) edits.push({ span: { line: sizeLine, start: 6, end: 6 + oldName.length }, text });
  }
  return distinct(edits);
}

/** By name. */
export interface Changes {
  readonly added: string[];
  readonly moved: { from: string; to: string }[];
  readonly removed: string[];
  readonly updated: string[];
}

export interface Update {
  readonly edits: readonly Edit[];
  readonly changes: Changes;
  readonly omissions: readonly Omission[];
}

/** The audit must have hashed the unlisted files. The entries that are `kept`, by name, are neither updated nor removed. */
export function planUpdate(
  { report, moves, unlisted, skipped, ownRows }: Audit,
  kept: ReadonlySet<string> = new Set(),
): Update {
  const { list } = report;
  const omissions = skipped.map(({ path, error }) => ({ path, reason: describeError(error) }));
  const changes: Changes = { added: [], moved: [], removed: [], updated: [] };
  const edits: Edit[][] = [];
  const movedTo = new Map(moves.map(({ rows, to }) => [rows[0]?.entry.name, to]));
  const files = groupBy(report.rows, ({ entry }) => entry.name);
  const meant = meantAlgorithms(report);

  for (const [name, rows] of files) {
    const entries = rows.map(({ entry }) => entry);
    const move = movedTo.get(name);
    const trouble = rows.find(({ status }) => status === 'unreadable' || status === 'refused' || status === 'held');
    if (trouble) {
      omissions.push({ path: trouble.path, reason: trouble.note ?? '' });
    } else if (move) {
      const renaming = renameEntries(report, entries, move.name);
      edits.push(renaming ?? []);
      if (renaming) changes.moved.push({ from: name, to: move.name });
      else omissions.push({ path: move.path, reason: unwritableName() });
    } else if (kept.has(name)) {
      continue;
    } else if (rows.some((row) => row.status === 'missing' || ownRows.has(row))) {
      const removal = removeEntries(entries);
      edits.push(removal ?? []);
      if (removal) changes.removed.push(name);
      else
        omissions.push({
          path: rows[0]?.path ?? name,
          reason: t('Its entry is part of other text, so it has to be removed by hand.'),
        });
    } else if (rows.some(({ status, entry }) => status === 'mismatch' && entry.algorithm === ANY_ETAG)) {
      omissions.push({ path: rows[0]?.path ?? name, reason: t('Its digest has to be replaced by hand.') });
    } else if (rows.some(({ status }) => status === 'mismatch')) {
      edits.push(
        distinct(
          rows.flatMap(
            (row) => (row.file && row.status === 'mismatch' && describeFile(list, row, row.file, meant)) || [],
          ),
        ),
      );
      changes.updated.push(name);
    }
  }

  // New entries are copies of the last file's lines, and follow them.
  const model = [...files.values()].findLast((rows) =>
    rows.every(({ entry }) => entry.nameSpan && !entry.extras?.isUnique),
  );
  const records = [...groupBy(model ?? [], ({ entry }) => entry.firstLine).values()];
  const additions = records.map((): string[] => []);
  for (const file of unlisted) {
    const copies = records.map((rows) => copyRecord(report, rows, file, meant));
    if (file.result?.error) omissions.push({ path: file.path, reason: describeError(file.result.error) });
    else if (!model)
      omissions.push({ path: file.path, reason: t('There is no entry whose form a new one could take.') });
    else if (copies.includes(undefined)) omissions.push({ path: file.path, reason: unwritableName() });
    else {
      copies.forEach((copy, index) => additions[index]?.push(copy ?? ''));
      changes.added.push(file.name);
    }
  }
  records.forEach((rows, index) => {
    const [line, copies] = [(rows[0]?.entry.lastLine ?? 0) + 1, additions[index] ?? []];
    const lastLineStays = !edits.flat().some(({ span, text }) => text === '' && span.endLine === line);
    const lacksLineEnd = line === list.lines.length && lastLineStays;
    if (copies.length > 0)
      edits.push([{ span: { line, start: 0, end: 0 }, text: (lacksLineEnd ? '\n' : '') + copies.join('') }]);
  });
  return { edits: edits.flat(), changes, omissions };
}

/** The spans of `edits` count from the first of `lines`, which is line `firstLine` of the file. */
export function applyEdits(lines: readonly string[], edits: readonly Edit[], firstLine = 0): string {
  const starts = [0];
  for (const line of lines) starts.push((starts.at(-1) ?? 0) + line.length + 1);
  return applyToText(lines.join('\n'), starts, edits, firstLine);
}

/** `starts` are the offsets of the text's lines. */
export function applyToText(text: string, starts: readonly number[], edits: readonly Edit[], firstLine = 0): string {
  const offset = (line: number, column: number): number =>
    Math.min((starts[line - firstLine] ?? text.length) + column, text.length);
  const placed = edits.map(({ span, text }) => ({
    from: offset(span.line, span.start),
    to: offset(span.endLine ?? span.line, span.end),
    text,
  }));
  let [result, position] = ['', 0];
  for (const edit of placed.sort((a, b) => a.from - b.from || a.to - b.to)) {
    result += text.slice(position, edit.from) + edit.text;
    position = edit.to;
  }
  return result + text.slice(position);
}

function copyRecord(
  report: Report,
  rows: readonly Row[],
  { name, result }: Unlisted,
  meant: Meant,
): string | undefined {
  const [{ list }, [first]] = [report, rows];
  if (!first || !result || result.error) return undefined;
  const parts = [
    renameEntries(
      report,
      rows.map(({ entry }) => entry),
      name,
    ),
    ...rows.map((row) => describeFile(list, row, result, meant)),
  ];
  if (parts.includes(undefined)) return undefined;
  const { firstLine, lastLine } = first.entry;
  return `${applyEdits(list.lines.slice(firstLine, lastLine + 1), distinct(parts.flatMap((part) => part ?? [])), firstLine)}\n`;
}

type Meant = ReadonlyMap<Row['algorithm'], Row['algorithm']>;

/** In an unlabelled list of BLAKE3 digests, a changed file must not get a SHA-256. */
function meantAlgorithms(report: Report): Meant {
  return new Map(
    report.rows
      .filter(({ status, entry }) => status === 'ok' && !entry.isStated)
      .map((row) => [row.entry.algorithm, row.algorithm]),
  );
}

function describeFile(list: ChecksumList, row: Row, file: Hashed, meant: Meant): Edit[] | undefined {
  const { digestSpan, extras } = row.entry;
  const algorithm = meantFor(row, meant);
  const digest = file.digests[algorithm.id];
  if (digest === undefined || row.entry.algorithm === ANY_ETAG) return undefined;
  const text = printLike(algorithm, extras?.isLittleEndian ? reverseBytes(digest) : digest, textOf(list, digestSpan));
  return [{ span: digestSpan, text }, ...sizeOf(row, file)];
}

function meantFor({ entry, status, algorithm }: Row, meant: Meant): Row['algorithm'] {
  return entry.isStated || status === 'ok' ? algorithm : (meant.get(algorithm) ?? algorithm);
}

function sizeOf({ entry: { extras } }: Row, file: Hashed): Edit[] {
  return extras?.size ? [{ span: extras.size.span, text: String(file.size) }] : [];
}

function textOf({ lines }: ChecksumList, { line, start, end, endLine = line }: Span): string {
  const text = lines.slice(line, endLine + 1).join('\n');
  return text.slice(start, text.length - (lines.at(endLine)?.length ?? 0) + end);
}

/** What was taken off every name goes back on, as the list writes it. */
function inStyleOf(model: string, name: string, { prefix, folder }: Base): string {
  if (prefix === '' && isAbsoluteName(slashed(model)) && model.startsWith('/') === folder.startsWith('/')) {
    const [parts, steps] = [slashed(folder).replace(/\/$/, '').split('/'), name.split('/')];
    const climbs = steps.filter((step) => step === '..').length;
    if (isAbsoluteName(name)) return name;
    return [...parts.slice(0, parts.length - climbs), ...steps.slice(climbs)].join(model.includes('/') ? '/' : '\\');
  }
  if (prefix === '') return model.startsWith('./') ? `./${name}` : name;
  return model.includes('\\') ? (prefix + name).replaceAll('/', '\\') : prefix + name;
}

/** Entries on one line share its name and size. */
function distinct(edits: readonly Edit[]): Edit[] {
  return [...new Map(edits.map((edit) => [`${edit.span.line}:${edit.span.start}:${edit.span.end}`, edit])).values()];
}
