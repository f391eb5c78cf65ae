// Runs `check` and `-c`.
import { isFolderButNotBag } from '../checksums/embedded/bag-files';
import { itemAt, memoized } from '../common/collections';
import { messageOf, UsageError } from '../common/errors';
import { blocking } from '../engine/disk/node-disk';
import { scanFolder } from '../signatures/attestations';
import { verify } from '../verify';
import type { ChecksumFileTarget, Host, Policy, BatchPrinter, Sink } from '../verify';
import { adviceOn } from './advice';
import { asJson } from './check-json';
import { readOperands, type Operand } from './check-operands';
import {
  isPrinted,
  excludedNamesOf,
  printBatches,
  printFolder,
  printRows,
  printSigned,
  printSummary,
  type OutputOptions,
} from './check-output';
import type { ReportFile } from './check-report';
import { signatureFilesIn } from './check-signature';
import { summaryOf, CheckTotal, type OperandResult } from './check-result';
import { type NativeBackend } from './command';
import { limitHeapGrowth } from './heap';
import { ExcludeTracker, filterFrom } from './exclusion';
import { isPipe, readPipe, withPipes } from './pipes';
import { printToStderr, printJson, progressBar } from './terminal';
import { policyFrom, validateCheckFlags, type CheckFlags } from './check-flags';

interface Run {
  readonly flags: CheckFlags;
  readonly backend: Host;
  readonly policy: Policy;
  readonly outputOptions: OutputOptions;
  readonly asCoreutils: BatchPrinter['print'] | undefined;
  /** The files that no checksum file is expected to list. */
  readonly exempt: readonly string[];
}

/**
 * Checks all the operands and returns the exit status. `-c` passes `asCoreutils`, which prints the lines as sha256sum
 * does.
 */
export async function checkAll(
  flags: CheckFlags,
  operands: string[],
  given: NativeBackend,
  asCoreutils?: BatchPrinter['print'],
): Promise<number> {
  const disk = withPipes(given.disk, signatureFilesIn(flags));
  // Cache the folder scans, because the operands are often all in one folder.
  const backend = {
    ...given,
    disk,
    scanFolder: memoized((folder: string) => scanFolder(blocking(given.disk), folder)),
  };
  const isLiteral = asCoreutils !== undefined;
  const folders = new Set<string>();
  if (!isLiteral)
    for (const operand of operands)
      if (!isPipe(operand) && (await isFolderButNotBag(backend.disk, backend.disk.path.resolve(operand))))
        folders.add(operand);
  if (isLiteral && flags.unpack) throw new UsageError('-c does not unpack; use "hashwright check --unpack"');
  validateCheckFlags(flags, operands, folders);
  const report =
    flags.report === undefined
      ? undefined
      : await (await import('./check-report')).prepareReport(backend.disk, flags.report, flags.force === true);
  limitHeapGrowth();
  try {
    const policy = await policyFrom(flags, backend, isLiteral);
    const outputOptions = { quiet: flags.quiet === true, printed: flags.quiet ? new Set<string>() : undefined };
    const run: Run = { flags, backend, policy, outputOptions, asCoreutils, exempt: report ? [report.path] : [] };
    return await checkOperands(run, operands, folders, report);
  } catch (error) {
    // An earlier report that says OK must not be taken for the result of this run.
    if (!(error instanceof UsageError)) await report?.writeError(operands, messageOf(error)).catch(() => undefined);
    throw error;
  }
}

async function checkOperands(
  run: Run,
  operands: readonly string[],
  folders: ReadonlySet<string>,
  report: ReportFile | undefined,
): Promise<number> {
  const { flags, backend, policy } = run;
  const { isLiteral } = policy;
  const { targets, notes } = await readOperands(operands, folders, flags, policy, backend.disk);
  if (!isSilent(flags)) for (const note of notes) printToStderr(note);
  const hasTotal = targets.length > 1 && (!isLiteral || flags.json === true || report !== undefined);
  const total = new CheckTotal(hasTotal);
  // An outcome holds the whole text of its checksum file, so results are kept only for JSON or a report.
  const results: OperandResult[] = [];
  const excludes = await ExcludeTracker.for(flags);
  for (const target of targets) {
    const result = target.kind === 'folder' ? await checkFolder(run, target.input) : await checkFile(run, target);
    total.add(result);
    if (result.kind === 'checksumFile') excludes.add(excludedNamesOf(result.outcome.evidence.report));
    if (result.kind === 'folder')
      excludes.addPaths([result.outcome.evidence.path], result.outcome.evidence.coverage.leftOut);
    if (flags.json ?? report) results.push(result);
  }

  if (!flags.status) excludes.warn();
  const { verdict } = total;
  if (flags.json && !flags.status) await printJson(asJson(total, results, notes));
  if (hasTotal && !isLiteral && !isSilent(flags) && (!flags.quiet || verdict !== 'ok'))
    printToStderr(`total: ${verdict.toUpperCase()}: ${total.summary}`);
  await report?.write(results, {
    verdict,
    summary: [hasTotal ? total.summary : summaryOf(itemAt(results, 0)), ...notes].join('. '),
    ignoresMissing: policy.ignoresMissing,
  });
  return verdict === 'ok' ? 0 : 1;
}

function isSilent({ json, status }: CheckFlags): boolean {
  return json === true || status === true;
}

function printerFor({ flags, asCoreutils }: Run): BatchPrinter | undefined {
  if (isSilent(flags)) return undefined;
  return { isPrinted: (status) => isPrinted(status, flags), print: asCoreutils ?? printBatches };
}

function sinkFor({ flags }: Run): Pick<Sink, 'onProgress' | 'wantsOnlyVerdict'> {
  const onProgress = flags.status ? undefined : progressBar();
  return { onProgress, wantsOnlyVerdict: flags.status && flags.report === undefined };
}

/** Checks a folder or, with `--unpack`, the contents of an archive. */
async function checkFolder(run: Run, input: string): Promise<OperandResult> {
  const { flags, backend, policy, outputOptions, exempt } = run;
  const path = backend.disk.path.resolve(input);
  const scope = { path, filter: filterFrom(flags), honourGitignore: flags.gitignore === true, exempt };
  const target = flags.unpack ? ({ ...scope, kind: 'archive' } as const) : ({ ...scope, kind: 'folder' } as const);
  const host = { ...backend, disk: blocking(backend.disk) };
  const outcome = await verify(host, target, policy, { ...sinkFor(run), printer: printerFor(run) });
  if (!isSilent(flags)) await printFolder(input, outcome, outputOptions);
  return { kind: 'folder', input, outcome };
}

async function checkFile(run: Run, { input, policy, kind }: Operand): Promise<OperandResult> {
  const { flags, backend, outputOptions, asCoreutils } = run;
  const path = isPipe(input) ? undefined : backend.disk.path.resolve(input);
  if (path !== undefined && kind === 'signedDownload') {
    const outcome = await verify(backend, { kind: 'signature', path, isChecksumFile: false }, policy, sinkFor(run));
    if (!isSilent(flags)) await printSigned(input, outcome, flags);
    return { kind: 'file', input, outcome };
  }
  // An audit prints its rows at the end, once it is known which of the missing files have moved.
  const printer = flags.audit ? undefined : printerFor(run);
  const content = path === undefined ? { chunks: readPipe(input) } : undefined;
  const target: ChecksumFileTarget = { kind: 'checksumFile', path, content };
  const outcome = await verify(backend, target, policy, { ...sinkFor(run), printer });
  const advice = flags.status ? [] : await adviceOn(outcome, backend.disk);
  if (!isSilent(flags)) {
    if (!printer) await printRows(outcome.evidence.report, flags);
    // Like sha256sum, `-c` prints no summary for a pass.
    const quiet = flags.quiet === true || (asCoreutils !== undefined && printer !== undefined);
    printSummary(input, outcome, advice, { ...outputOptions, quiet });
  }
  return { kind: 'checksumFile', input, outcome, advice };
}
