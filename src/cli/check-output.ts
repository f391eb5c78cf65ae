// What `check` prints: a line for each file, a summary, or JSON.
import path from 'node:path';
import { unique } from '../common/collections';
import { firstFew, isVisible, visible } from '../common/text';
import { relativeName } from '../engine/disk/disk';
import { describeLeftOut, namesLeftOut } from '../engine/filter';
import { describeError } from '../engine/results';
import { summarizeBySignature, viewOfFile } from '../present/file';
import { toPublic, type PublicReport } from '../present/json';
import { describeCorruption, describeFormat, summarize, withoutMoves } from '../present/summary';
import { toPublicSignature } from '../signatures/public';
import { UNSIGNED, type Signature } from '../signatures/signature';
import { ResultPrinter, type ChecksumFileOutcome, type FileOutcome, type ResultBatch, type Source } from '../verify';
import type { Status, VerdictWord } from '../verify';
import { printSignature, weakestOf } from './check-signature';
import { complain, print, printLines } from './terminal';

/** Lines that match push a failure out of view beyond this many. */
const SCREENFUL = 20;

/** The outcome is for a file if the operand was a download, checked by a signature over itself. */
export interface CheckResult {
  readonly input: string;
  readonly outcome: ChecksumFileOutcome | FileOutcome;
  readonly advice: readonly string[];
}

interface Volume {
  readonly quiet?: boolean;
}

export function resultWord(verdict: VerdictWord): string {
  return { ok: 'OK', failed: 'FAILED', incomplete: 'SKIPPED' }[verdict];
}

const WORDS = {
  ok: 'OK',
  mismatch: 'FAILED',
  missing: 'MISSING',
  ignored: 'MISSING',
  unreadable: 'UNREADABLE',
  refused: 'SKIPPED',
  skipped: 'SKIPPED',
  held: 'SKIPPED',
  changed: 'SKIPPED',
};

export function isPrinted(status: Status, volume: Volume): boolean {
  return status !== 'ignored' && !(volume.quiet && status === 'ok');
}

export function printBatches(batches: readonly ResultBatch[]): Promise<void> {
  const text = ({ names, ...outcome }: ResultBatch): string => {
    const end = `${visible(endingFor(outcome))}\n`;
    // One look at all the names is quicker than one at each.
    return (isVisible(names.join('')) ? names : names.map(visible)).join(end) + end;
  };
  return print(batches.map(text).join(''));
}

function endingFor({ status, note }: Pick<ResultBatch, 'status' | 'note'>): string {
  return `: ${WORDS[status]}${note === undefined ? '' : ` (${note})`}`;
}

export async function printRows(report: Source, volume: Volume): Promise<void> {
  const { moves = [], unlisted = [] } = report.audit ?? {};
  const printer = { isPrinted: (status: Status) => isPrinted(status, volume), print: printBatches };
  await new ResultPrinter(withoutMoves(report).rows, printer).printTheRest();
  await printLines([
    ...moves.map(({ rows, to }) => `${rows[0]?.name ?? ''}: MOVED to ${to.name}`),
    ...unlisted.map(({ name }) => `${name}: UNLISTED`),
    ...skippedIn(report).map(({ name, message }) => `${name}: SKIPPED (${message})`),
  ]);
}

export function printSummary(
  input: string,
  outcome: ChecksumFileOutcome,
  advice: readonly string[],
  { quiet }: Volume,
): void {
  const { verdict } = outcome;
  const { report } = outcome.evidence;
  for (const { line, message } of report.list.problems)
    complain(`${input}${line === undefined ? '' : `:${line + 1}`}: ${message}`);
  const corrupt = corruptIn(report);
  const failed = unique(
    report.rows
      .detailed()
      .filter(({ status }) => status === 'mismatch')
      .map(({ name }) => name),
  );
  const isOutOfView = !quiet && report.counts.ok > SCREENFUL && failed.length > corrupt.length;
  const notes = [
    ...report.notes,
    ...advice,
    ...describeLeftOut(leftOutOf(report)),
    ...(isOutOfView ? [`Failed: ${firstFew(failed)}`] : []),
    ...describeCorruption(corrupt),
    // The format may be the cause of a failure. A pass stays as short as scripts know it.
    ...(verdict === 'ok' ? [] : [describeFormat(report.list) ?? []].flat()),
  ];
  for (const note of notes) complain(`${input}: ${note}`);
  printSignature(input, report.signature, quiet);
  if (!quiet || verdict !== 'ok') complain(`${input}: ${verdict.toUpperCase()}: ${summarize(report)}`);
}

export async function printSigned(input: string, outcome: FileOutcome, { quiet }: Volume): Promise<void> {
  const { verdict, signature } = viewOfFile(outcome);
  const isShown = !quiet || verdict !== 'ok';
  if (isShown) await printLines([`${input}: ${resultWord(verdict)}`]);
  printSignature(input, signature, quiet);
  if (isShown) complain(`${input}: ${verdict.toUpperCase()}: ${summarizeBySignature(verdict)}`);
}

/** Several checksum files make one object too, whose entries and problems then say which file they are from. */
export function asJson(verdict: VerdictWord, results: readonly CheckResult[]): object {
  const parts = results.map(partOfJson);
  const gather = <T extends object>(itemsOf: (part: JsonPart) => readonly T[]): T[] =>
    parts.flatMap((part) => itemsOf(part).map((item) => (parts.length > 1 ? { file: part.input, ...item } : item)));
  const reports = parts.flatMap(({ report }) => report ?? []);
  return {
    verdict,
    summary: parts.map(({ json }) => json.summary).join('\n'),
    entries: gather(({ json }) => json.entries),
    problems: gather(({ json }) => json.problems),
    notes: unique(parts.flatMap(({ json }, index) => [...json.notes, ...(results[index]?.advice ?? [])])),
    ...(parts.length > 1
      ? { lists: gather(({ json }) => [readingOf(json)]) }
      : parts.map(({ json }) => readingOf(json))[0]),
    possibleDecay: reports.flatMap(corruptIn),
    signature: toPublicSignature(weakestOf(parts.map(({ signature }) => signature)) ?? UNSIGNED),
    ...(reports.some(({ audit }) => audit) && {
      moved: gather(
        ({ report }) => report?.audit?.moves.map(({ rows, to }) => ({ from: rows[0]?.name, to: to.name })) ?? [],
      ),
      unlisted: gather(({ report }) => report?.audit?.unlisted.map(({ name }) => ({ name })) ?? []),
      skipped: gather(({ report }) => (report ? skippedIn(report) : [])),
      leftOut: reports.flatMap(leftOutOf),
    }),
  };
}

interface JsonPart {
  readonly input: string;
  readonly json: Omit<PublicReport, 'encoding'>;
  readonly signature: Signature;
  readonly report?: Source;
}

function partOfJson({ input, outcome }: CheckResult): JsonPart {
  const { evidence, verdict } = outcome;
  if (evidence.kind === 'checksumFile') {
    const { report } = evidence;
    return { input, json: toPublic({ ...outcome, evidence }), signature: report.signature, report };
  }
  const { signature } = viewOfFile({ ...outcome, evidence });
  const json = { verdict, summary: summarizeBySignature(verdict), entries: [], problems: [], notes: [] };
  return {
    input,
    json: { ...json, base: path.dirname(evidence.path), signature: toPublicSignature(signature) },
    signature,
  };
}

function corruptIn({ possibleCorruption = [] }: Source): string[] {
  return unique(possibleCorruption.map(({ name }) => name));
}

function leftOutOf({ audit, base }: Source): string[] {
  return namesLeftOut(path, base.folder, audit?.leftOut ?? []);
}

/** What the audit could not look into. */
function skippedIn({ audit, base }: Source): { name: string; message: string }[] {
  const skipped = audit?.skipped ?? [];
  return skipped.map((file) => ({
    name: relativeName(path, base.folder, file.path),
    message: describeError(file.error),
  }));
}

function readingOf({ format, encoding, base, otherBase, signature }: Partial<PublicReport>): object {
  return { format, encoding, base, otherBase, signature };
}
