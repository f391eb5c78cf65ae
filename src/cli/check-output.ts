// Prints the output of `check`: a line for each file, and a summary.
import path from 'node:path';
import { unique } from '../common/collections';
import { firstFew, isPrintableAscii, escapeControls } from '../common/text';
import { relativeName } from '../engine/disk/disk';
import { describeLeftOut, namesLeftOut } from '../engine/filter';
import { describeError } from '../engine/results';
import { faultsOfArchive } from '../present/archive';
import { summarizeBySignature, viewOfFile } from '../present/file';
import { hasNothingToCheck, notesOnFolder, summarizeFolder } from '../present/folder';
import { describeCorruption, describeFormat, summarize, withoutMoves } from '../present/summary';
import { invalidatesMatches } from '../signatures/signature';
import { headlineOfSignature } from '../signatures/describe';
import { ResultPrinter, type ChecksumFileOutcome, type FileOutcome, type ResultBatch, type Source } from '../verify';
import type { Audit, FolderOutcome, Status, VerdictWord } from '../verify';
import { adviceOnKey, printSignature } from './check-signature';
import { printToStderr, print, printLines } from './terminal';

/** With more matching lines than this, a failure may scroll off the screen, so failures are repeated at the end. */
const LINES_PER_SCREEN = 20;

export interface OutputOptions {
  readonly quiet?: boolean;
  /** The notes that have already been printed. It is set only if notes must not be repeated. */
  readonly printed?: Set<string> | undefined;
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

export function isPrinted(status: Status, outputOptions: OutputOptions): boolean {
  return status !== 'ignored' && !(outputOptions.quiet && status === 'ok');
}

export function printBatches(batches: readonly ResultBatch[]): Promise<void> {
  const text = ({ names, ...outcome }: ResultBatch): string => {
    const end = `${escapeControls(endingFor(outcome))}\n`;
    // Checking all the names at once for invisible characters is faster than checking each name.
    return (isPrintableAscii(names.join('')) ? names : names.map(escapeControls)).join(end) + end;
  };
  return print(batches.map(text).join(''));
}

function endingFor({ status, note }: Pick<ResultBatch, 'status' | 'note'>): string {
  return `: ${WORDS[status]}${note === undefined ? '' : ` (${note})`}`;
}

export async function printRows(report: Source, outputOptions: OutputOptions): Promise<void> {
  const printer = { isPrinted: (status: Status) => isPrinted(status, outputOptions), print: printBatches };
  await new ResultPrinter(withoutMoves(report).rows, printer).printTheRest();
  if (report.audit) await printAudit(report.audit, report.base.folder);
}

function printAudit(audit: Audit, folder: string): Promise<void> {
  return printLines([
    ...audit.moves.map(({ rows, to }) => `${rows[0]?.name ?? ''}: MOVED to ${to.name}`),
    ...audit.unlisted.map(({ name }) => `${name}: UNLISTED`),
    ...skippedIn(audit, folder).map(({ name, message }) => `${name}: SKIPPED (${message})`),
  ]);
}

/** Prints the rest of a folder's result. The lines for the listed files have already been printed. */
export async function printFolder(input: string, outcome: FolderOutcome, outputOptions: OutputOptions): Promise<void> {
  const { verdict, evidence, policy, reasons } = outcome;
  const { coverage, members, counts, files, signedFiles } = evidence;
  await printBatches(
    signedFiles.flatMap(({ name, signature, ownStatus: status }) =>
      status && isPrinted(status, outputOptions)
        ? { names: [name], status, note: `${headlineOfSignature(signature)}.` }
        : [],
    ),
  );
  await printBatches(
    faultsOfArchive(path, outcome).map(({ name, isDamage, message }) => ({
      names: [name || input],
      status: isDamage ? 'mismatch' : 'refused',
      note: message,
    })),
  );
  await printAudit(policy.audit ? coverage : { ...coverage, unlisted: [] }, evidence.path);
  const isRequired = reasons.some(({ code }) => code === 'noTrustedSignature');
  for (const { name, evidence } of members) {
    printProblems(path.join(input, name), evidence.report);
    printSignature(path.join(input, name), { ...evidence.report.signature, isRequired }, outputOptions.quiet);
  }
  for (const { name, signature } of signedFiles)
    if (invalidatesMatches(signature)) printSignature(path.join(input, name), signature, outputOptions.quiet);
  const failed = Array.from(counts.ok > LINES_PER_SCREEN ? files.indexesWith('mismatch') : [], (file) =>
    files.nameAt(file),
  );
  const notes = [
    ...notesOnFolder(path, outcome).slice(outputOptions.quiet && members.length > 0 ? 1 : 0),
    ...(failed.length > 0 && !outputOptions.quiet ? [`Failed: ${firstFew(failed)}`] : []),
    ...(hasNothingToCheck(outcome) && !evidence.archive && signedFiles.length === 0
      ? ['To make a checksum file, use "hashwright create".']
      : []),
  ];
  const hasUnlisted = !policy.audit && !hasNothingToCheck(outcome) && coverage.unlisted.length > 0;
  if (hasUnlisted && !outputOptions.quiet) notes.push('Use --audit to list the files that have no checksum.');
  const undecided = outputOptions.quiet ? [] : signedFiles.filter(({ signature }) => !invalidatesMatches(signature));
  notes.push(...unique(undecided.flatMap(({ signature }) => adviceOnKey(signature))));
  printNotes(input, notes, outputOptions);
  if (!outputOptions.quiet || verdict !== 'ok' || hasUnlisted)
    printToStderr(`${input}: ${verdict.toUpperCase()}: ${summarizeFolder(outcome)}`);
}

function printProblems(input: string, { list }: Source): void {
  for (const { line, message } of list.problems)
    printToStderr(`${input}${line === undefined || list.embedding?.isStore ? '' : `:${line + 1}`}: ${message}`);
}

function printNotes(input: string, notes: readonly string[], { printed }: OutputOptions): void {
  for (const note of notes) {
    if (!printed?.has(note)) printToStderr(`${input}: ${note}`);
    printed?.add(note);
  }
}

export function printSummary(
  input: string,
  outcome: ChecksumFileOutcome,
  advice: readonly string[],
  outputOptions: OutputOptions,
): void {
  const { quiet } = outputOptions;
  const { verdict } = outcome;
  const { report } = outcome.evidence;
  printProblems(input, report);
  const corrupt = possiblyCorruptNames(report);
  const failed = unique(
    report.rows
      .storedRows()
      .filter(({ status }) => status === 'mismatch')
      .map(({ name }) => name),
  );
  const isOutOfView = !quiet && report.counts.ok > LINES_PER_SCREEN && failed.length > corrupt.length;
  const notes = [
    ...report.notes,
    ...advice,
    ...describeLeftOut(excludedNamesOf(report)),
    ...(isOutOfView ? [`Failed: ${firstFew(failed)}`] : []),
    ...describeCorruption(corrupt),
    ...[describeFormat(report.list) ?? []].flat(),
  ];
  printNotes(input, notes, outputOptions);
  printSignature(input, report.signature, quiet);
  if (!quiet || verdict !== 'ok') printToStderr(`${input}: ${verdict.toUpperCase()}: ${summarize(report)}`);
}

export async function printSigned(input: string, outcome: FileOutcome, { quiet }: OutputOptions): Promise<void> {
  const { verdict, signature } = viewOfFile(outcome);
  const isShown = !quiet || verdict !== 'ok';
  if (isShown) await printLines([`${input}: ${resultWord(verdict)}`]);
  printSignature(input, signature, quiet);
  if (isShown) printToStderr(`${input}: ${verdict.toUpperCase()}: ${summarizeBySignature(verdict)}`);
}

export function possiblyCorruptNames({ possibleCorruption = [] }: Source): string[] {
  return unique(possibleCorruption.map(({ name }) => name));
}

export function excludedNamesOf({ audit, base }: Source): string[] {
  return namesLeftOut(path, base.folder, audit?.leftOut ?? []);
}

/** Returns the files and folders that the audit could not examine. */
export function skippedIn({ skipped }: Audit, folder: string): { name: string; message: string }[] {
  return skipped.map((file) => ({
    name: relativeName(path, folder, file.path),
    message: describeError(file.error),
  }));
}
