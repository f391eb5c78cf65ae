// The work of `check` and of `-c`.
import { declarationOr } from '../checksums/embedded/bag-files';
import { itemAt } from '../common/collections';
import { UsageError } from '../common/errors';
import { requireAlgorithm } from '../digests/catalogue';
import { statIfPresent } from '../engine/disk/disk';
import { blocking } from '../engine/disk/node-disk';
import type { Backend } from '../engine/engine';
import { requestFrom } from '../signatures/named';
import { DEFAULT_POLICY, isDownload, signaturePolicy, signedBy, verify } from '../verify';
import type { ChecksumFileTarget, FolderTarget, Policy, Printer, Sink } from '../verify';
import { adviceOn } from './advice';
import { asJson } from './check-json';
import {
  isPrinted,
  printBatches,
  printFolder,
  printRows,
  printSigned,
  printSummary,
  type Volume,
} from './check-output';
import { summaryOf, Total, type CheckResult } from './check-result';
import { SIGNATURE_FLAGS } from './check-signature';
import { JSON_FLAG, type NativeBackend, type Values } from './command';
import { limitHeapGrowth } from './heap';
import { FILTER_FLAGS, filterFrom } from './leaving-out';
import { isPipe, readPipe, withPipes } from './pipes';
import { complain, printJson, progressBar } from './terminal';

export const CHECK_FLAGS = {
  algorithm: { short: 'a', value: 'ID', help: 'the algorithm of digests that no tag or heading labels' },
  'ignore-missing': { help: 'pass although files are missing, if at least one matches' },
  'ignore-remote': { help: 'pass although a page or the like also has digests of remote files' },
  audit: { help: 'also list moved and unlisted files' },
  gitignore: { help: 'with --audit or a folder: leave out what .gitignore files do' },
  ...FILTER_FLAGS,
  base: { value: 'FOLDER', help: 'what the names are relative to; no file outside it is read' },
  root: { value: 'FOLDER', help: 'how far up a parent folder may be the base; the current one unless given' },
  ...SIGNATURE_FLAGS,
  report: { value: 'FILE', help: 'also write a report: Markdown (.md), CSV (.csv) or JUnit XML (.xml)' },
  force: { help: 'let the report replace a file that is not a report' },
  quiet: { short: 'q', help: 'print nothing for files that match' },
  status: { help: 'print nothing; the exit status tells' },
  warn: { short: 'w', help: 'accepted for sha256sum; a malformed line is always reported' },
  strict: { help: 'with -c: fail if a line is not an entry or a # comment, even a title' },
  ...JSON_FLAG,
} as const;

/** Whoever gives one of these takes the file for a list. */
const LIST_FLAGS = ['algorithm', 'audit', 'base', 'ignore-missing', 'ignore-remote'] as const;

type Flags = Values<typeof CHECK_FLAGS>;

interface Run {
  readonly flags: Flags;
  readonly backend: Backend;
  readonly policy: Policy;
  readonly volume: Volume;
  readonly asCoreutils: Printer['print'] | undefined;
  /** The files that no checksum file is expected to list. */
  readonly exempt: readonly string[];
}

/** `asCoreutils` is for `-c`: it prints the lines as sha256sum does. Returns the exit status. */
export async function checkAll(
  flags: Flags,
  operands: string[],
  given: NativeBackend,
  asCoreutils?: Printer['print'],
): Promise<number> {
  const backend = { ...given, disk: withPipes(given.disk, [...(flags.key ?? []), flags.signature]) };
  const isLiteral = asCoreutils !== undefined;
  const folders = new Set<string>();
  for (const operand of isLiteral ? [] : operands) if (await isPlainFolder(backend, operand)) folders.add(operand);
  refuseMisfits(flags, operands, folders);
  const policy = await policyFrom(flags, backend, isLiteral);
  const report =
    flags.report === undefined
      ? undefined
      : await (await import('./check-report')).prepareReport(backend.disk, flags.report, flags.force === true);
  limitHeapGrowth();

  const volume = { quiet: flags.quiet === true, printed: flags.quiet ? new Set<string>() : undefined };
  const run: Run = { flags, backend, policy, volume, asCoreutils, exempt: report ? [report.path] : [] };
  const hasTotal = operands.length > 1 && (!isLiteral || flags.json === true || report !== undefined);
  const total = new Total(hasTotal);
  // An outcome holds its checksum file's text, so it is kept only for JSON or a report.
  const results: CheckResult[] = [];
  for (const operand of operands) {
    const result = folders.has(operand) ? await checkFolder(run, operand) : await checkFile(run, operand);
    total.add(result);
    if (flags.json ?? report) results.push(result);
  }

  const { verdict } = total;
  if (flags.json && !flags.status) await printJson(asJson(total, results));
  if (hasTotal && !isLiteral && !isSilent(flags) && (!flags.quiet || verdict !== 'ok'))
    complain(`total: ${verdict.toUpperCase()}: ${total.summary}`);
  await report?.write(results, {
    verdict,
    summary: hasTotal ? total.summary : summaryOf(itemAt(results, 0)),
    ignoresMissing: policy.ignoresMissing,
  });
  return verdict === 'ok' ? 0 : 1;
}

function isSilent({ json, status }: Flags): boolean {
  return json === true || status === true;
}

function printerFor({ flags, asCoreutils }: Run): Printer | undefined {
  if (isSilent(flags)) return undefined;
  return { isPrinted: (status) => isPrinted(status, flags), print: asCoreutils ?? printBatches };
}

function sinkFor({ flags }: Run): Pick<Sink, 'onProgress' | 'wantsOnlyVerdict'> {
  const onProgress = flags.status ? undefined : progressBar();
  return { onProgress, wantsOnlyVerdict: flags.status && flags.report === undefined };
}

async function checkFolder(run: Run, input: string): Promise<CheckResult> {
  const { flags, backend, policy, volume, exempt } = run;
  const path = backend.disk.path.resolve(input);
  const target: FolderTarget = {
    kind: 'folder',
    path,
    filter: filterFrom(flags),
    honourGitignore: flags.gitignore === true,
    exempt,
  };
  const host = { ...backend, disk: blocking(backend.disk) };
  const outcome = await verify(host, target, policy, { ...sinkFor(run), printer: printerFor(run) });
  if (!isSilent(flags)) await printFolder(input, outcome, volume);
  return { kind: 'folder', input, outcome };
}

async function checkFile(run: Run, operand: string): Promise<CheckResult> {
  const { flags, backend, volume, asCoreutils } = run;
  const { input, policy, isSignedAlone } = await targetOf(operand, run.policy, backend);
  const path = isPipe(input) ? undefined : backend.disk.path.resolve(input);
  if (path !== undefined && isSignedAlone && LIST_FLAGS.every((flag) => flags[flag] === undefined)) {
    const outcome = await verify(backend, { kind: 'signature', path, isChecksumFile: false }, policy, sinkFor(run));
    if (!isSilent(flags)) await printSigned(input, outcome, flags);
    return { kind: 'file', input, outcome };
  }
  // An audit prints at the end, when it is known which of the missing files have moved.
  const printer = flags.audit ? undefined : printerFor(run);
  const content = path === undefined ? { chunks: readPipe(input) } : undefined;
  const target: ChecksumFileTarget = { kind: 'checksumFile', path, content };
  const outcome = await verify(backend, target, policy, { ...sinkFor(run), printer });
  const advice = flags.status ? [] : await adviceOn(outcome, backend.disk);
  if (!isSilent(flags)) {
    if (!printer) await printRows(outcome.evidence.report, flags);
    // sha256sum is silent about a pass.
    const quiet = flags.quiet === true || (asCoreutils !== undefined && printer !== undefined);
    printSummary(input, outcome, advice, { ...volume, quiet });
  }
  return { kind: 'checksumFile', input, outcome, advice };
}

/** A bag's folder stands for the bag. */
async function isPlainFolder({ disk }: Backend, operand: string): Promise<boolean> {
  const path = disk.path.resolve(operand);
  const isFolder = !isPipe(operand) && (await statIfPresent(disk, path))?.kind === 'folder';
  return isFolder && (await declarationOr(disk, path)) === path;
}

function refuseMisfits(flags: Flags, operands: readonly string[], folders: ReadonlySet<string>): void {
  if (flags.signature !== undefined && operands.length > 1) throw new UsageError('--signature goes with one file');
  if (flags.force && flags.report === undefined) throw new UsageError('--force goes with --report');
  if ((flags.exclude ?? flags.include) && !flags.audit && !operands.every((operand) => folders.has(operand)))
    throw new UsageError('--exclude and --include go with --audit or a folder; every listed file is checked');
  const [folder] = folders;
  for (const flag of ['base', 'signature'] as const)
    if (folder !== undefined && flags[flag] !== undefined)
      throw new UsageError(`--${flag} goes with a checksum file, and ${folder} is a folder`);
}

async function policyFrom(flags: Flags, backend: Backend, isLiteral: boolean): Promise<Policy> {
  const { key: keys, signer: signers, signature, 'require-signature': requireSignature } = flags;
  return {
    ...DEFAULT_POLICY,
    ...signaturePolicy(await requestFrom(backend.disk, { keys, signers, signature, requireSignature })),
    algorithm: flags.algorithm === undefined ? undefined : requireAlgorithm(flags.algorithm),
    base: await folderFrom('base', flags.base, backend),
    root: backend.disk.path.resolve(flags.root ?? '.'),
    workingFolder: process.cwd(),
    ignoresMissing: flags['ignore-missing'] === true,
    ignoresRemote: flags['ignore-remote'] === true,
    isLiteral,
    isStrict: isLiteral && flags.strict === true,
    audit: flags.audit
      ? { purpose: 'report', filter: filterFrom(flags), honourGitignore: flags.gitignore === true }
      : undefined,
  };
}

/** A detached signature stands for the file that it signs. That, or a file whose signature is asked for, may be no list. */
async function targetOf(
  operand: string,
  policy: Policy,
  { disk }: Backend,
): Promise<{ input: string; policy: Policy; isSignedAlone: boolean }> {
  if (isPipe(operand)) return { input: operand, policy, isSignedAlone: false };
  const path = disk.path.resolve(operand);
  const subject = policy.signatureFile === undefined ? await signedBy(disk, path) : undefined;
  // With `-c`, the operand is always a checksum file.
  const mayBeDownload = !policy.isLiteral;
  if (subject === undefined) {
    const isSignedAlone = mayBeDownload && policy.requiresSignature && (await isDownload(disk, path, false));
    return { input: operand, policy, isSignedAlone };
  }
  return {
    input: operand.slice(0, -disk.path.basename(path).length) + disk.path.basename(subject),
    policy: { ...policy, signatureFile: path, requiresSignature: true },
    isSignedAlone: mayBeDownload && (await isDownload(disk, subject, true)),
  };
}

export async function folderFrom(
  name: string,
  flag: string | undefined,
  { disk }: Backend,
): Promise<string | undefined> {
  if (flag === undefined) return undefined;
  const folder = disk.path.resolve(flag);
  if ((await statIfPresent(disk, folder))?.kind !== 'folder')
    throw new UsageError(`--${name}: ${flag} is not a folder`);
  return folder;
}
