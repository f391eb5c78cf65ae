// The work of `check` and of `-c`.
import { declarationOr } from '../checksums/embedded/bag-files';
import type { Whereabouts } from '../checksums/finding/base';
import { chunksOfList, listWithProblem, loadChecksumBytes, loadFolded, type LoadOptions } from '../checksums/load';
import { asFolded } from '../checksums/reading/folding';
import type { ChecksumList } from '../checksums/reading/list';
import { Original } from '../checksums/signed';
import { auditFolder } from '../checksums/verifying/audit';
import { describeDecay, possibleDecay } from '../checksums/verifying/decay';
import { verifyInOrder } from '../checksums/verifying/in-order';
import { worstVerdict, type Verdict } from '../checksums/verifying/report';
import { isDownload, signedBy, verdictBySignature } from '../checksums/verifying/signed-download';
import { verifyChecksums, type VerifyOptions } from '../checksums/verifying/verify';
import { unique } from '../common/collections';
import { UsageError } from '../common/errors';
import { requireAlgorithm } from '../digests/catalogue';
import { relativeName, statIfPresent, toFileError } from '../engine/disk/disk';
import type { Backend } from '../engine/engine';
import { namesLeftOut } from '../engine/filter';
import { describeError } from '../engine/results';
import { requestFrom } from '../signatures/named';
import { signatureOfFile } from '../signatures/of-file';
import type { SignatureRequest } from '../signatures/request';
import { adviceOn, recallMismatches } from './advice';
import {
  asJson,
  isTold,
  printOutcome,
  printSigned,
  printSummary,
  printTold,
  type Outcome,
  type SignedOutcome,
} from './check-output';
import { SIGNATURE_FLAGS } from './check-signature';
import { JSON_FLAG, type NativeBackend, type Values } from './command';
import { expectLongLivedObjects } from './heap';
import { FILTER_FLAGS, filterFrom } from './leaving-out';
import { isPipe, readPipe, withPipes } from './pipes';
import { printJson, progressBar } from './terminal';

export const CHECK_FLAGS = {
  algorithm: { short: 'a', value: 'ID', help: 'the algorithm of digests that no tag or heading labels' },
  'ignore-missing': { help: 'pass although files are missing, if at least one matches' },
  'ignore-remote': { help: 'pass although a page or the like also has digests of remote files' },
  audit: { help: 'also list moved and unlisted files' },
  gitignore: { help: 'with --audit: leave out what .gitignore files do' },
  ...FILTER_FLAGS,
  base: { value: 'FOLDER', help: "what the names are relative to; the checksum file's folder unless given" },
  root: { value: 'FOLDER', help: 'how far up a parent folder may be the base; the current one unless given' },
  ...SIGNATURE_FLAGS,
  quiet: { short: 'q', help: 'print nothing for files that match' },
  status: { help: 'print nothing; the exit status tells' },
  warn: { short: 'w', help: 'accepted for sha256sum; a malformed line is always reported' },
  strict: { help: 'accepted for sha256sum; a malformed line always fails' },
  ...JSON_FLAG,
} as const;

/** Whoever gives one of these takes the file for a list. */
const LIST_FLAGS = ['algorithm', 'audit', 'base', 'ignore-missing', 'ignore-remote'] as const;

export type Flags = Values<typeof CHECK_FLAGS> & Pick<Whereabouts, 'isLiteral'>;

type Teller = typeof printTold;

interface ListToCheck {
  readonly input: string;
  readonly options: LoadOptions & VerifyOptions;
  readonly chunks: AsyncIterable<Uint8Array>;
  readonly original: Original;
}

/** `tell` prints the lines, in place of the usual way. Returns the exit status. */
export async function checkAll(flags: Flags, inputs: string[], given: NativeBackend, tell?: Teller): Promise<number> {
  const backend = { ...given, disk: withPipes(given.disk, [...(flags.key ?? []), flags.signature]) };
  if ((flags.exclude ?? flags.include) && !flags.audit)
    throw new UsageError('--exclude and --include go with --audit; every listed file is checked');
  const verdicts: Verdict[] = [];
  const outcomes: (Outcome | SignedOutcome)[] = [];
  const named = await signatureRequest(flags, inputs, backend);
  for (const operand of inputs) {
    const { input, request, isSignedAlone } = await targetOf(operand, named, backend);
    if (isSignedAlone && LIST_FLAGS.every((flag) => flags[flag] === undefined)) {
      const outcome = await checkDownload(input, request, flags, backend);
      outcomes.push(outcome);
      verdicts.push(verdictBySignature(outcome.signature));
      continue;
    }
    const list = await locate(input, request, flags, backend);
    if (!flags.json && !flags.audit) {
      verdicts.push(await checkInOrder(list, flags, backend, tell));
      continue;
    }
    const outcome = await checkWhole(list, flags, backend);
    outcomes.push(outcome);
    verdicts.push((outcome.audit ?? outcome.report).verdict);
    if (!flags.json && !flags.status) await printOutcome(outcome, flags);
  }
  const verdict = worstVerdict(verdicts);
  if (flags.json && !flags.status) await printJson(asJson(verdict, outcomes));
  return verdict === 'ok' ? 0 : 1;
}

function signatureRequest(flags: Flags, inputs: string[], { disk }: Backend): Promise<SignatureRequest> {
  const { key: keys, signer: signers, signature, 'require-signature': requireSignature } = flags;
  if (signature !== undefined && inputs.length > 1) throw new UsageError('--signature goes with one file');
  return requestFrom(disk, { keys, signers, signature, requireSignature });
}

/** A detached signature stands for the file that it signs. That, or a file whose signature is asked for, may be no list. */
async function targetOf(
  operand: string,
  request: SignatureRequest,
  { disk }: Backend,
): Promise<{ input: string; request: SignatureRequest; isSignedAlone: boolean }> {
  if (isPipe(operand)) return { input: operand, request, isSignedAlone: false };
  const path = disk.path.resolve(operand);
  const subject = request.signatureFile === undefined ? await signedBy(disk, path) : undefined;
  if (subject === undefined)
    return {
      input: operand,
      request,
      isSignedAlone: request.isRequired === true && (await isDownload(disk, path, false)),
    };
  return {
    input: operand.slice(0, -disk.path.basename(path).length) + disk.path.basename(subject),
    request: { ...request, signatureFile: path, isRequired: true },
    isSignedAlone: await isDownload(disk, subject, true),
  };
}

async function checkDownload(
  input: string,
  request: SignatureRequest,
  flags: Flags,
  backend: Backend,
): Promise<SignedOutcome> {
  const path = backend.disk.path.resolve(input);
  const signature = await signatureOfFile(backend, path, {
    ...request,
    onProgress: flags.status ? undefined : progressBar(),
  });
  const outcome = { input, signature, folder: backend.disk.path.dirname(path) };
  if (!flags.json && !flags.status) await printSigned(outcome, flags);
  return outcome;
}

async function locate(input: string, request: SignatureRequest, flags: Flags, backend: Backend): Promise<ListToCheck> {
  const { disk } = backend;
  const algorithm = flags.algorithm === undefined ? undefined : requireAlgorithm(flags.algorithm);
  const path = isPipe(input)
    ? undefined
    : await (flags.isLiteral ? disk.path.resolve(input) : declarationOr(disk, disk.path.resolve(input)));
  const options = {
    folder: path === undefined ? process.cwd() : disk.path.dirname(path),
    path,
    base: await baseFrom(flags.base, backend),
    isLiteral: flags.isLiteral,
    root: disk.path.resolve(flags.root ?? '.'),
    algorithm,
    workingFolder: process.cwd(),
    ignoreMissing: flags['ignore-missing'],
    ignoreRemote: flags['ignore-remote'],
    onProgress: flags.status ? undefined : progressBar(),
  };
  const original = new Original(disk, options, request);
  const chunks = original.keep(path === undefined ? readPipe(input) : chunksOfList(disk, path));
  return { input, options, chunks, original };
}

function unreadableList(error: unknown): ChecksumList {
  return listWithProblem(describeError(toFileError(error)));
}

async function checkInOrder(
  { input, options, chunks, original }: ListToCheck,
  flags: Flags,
  backend: NativeBackend,
  tell: Teller | undefined,
): Promise<Verdict> {
  const list = await loadFolded(backend.disk, chunks, options).catch((error: unknown) =>
    asFolded(unreadableList(error)),
  );
  const summary = await verifyInOrder(backend, await backend.engine.batches(), await original.sign(backend, list), {
    ...options,
    isTold: (status) => isTold(status, flags),
    tell: tell ?? printTold,
    stopsAtFault: flags.status,
  });
  if (!flags.status) {
    const advice = await adviceOn(summary, options, backend);
    const decay = await possibleDecay(backend.disk, list, options.path, summary.mismatches);
    const recalled = flags.quiet || decay.length === summary.mismatches.length ? [] : recallMismatches(summary);
    const notes = [...summary.notes, ...advice, ...recalled, ...describeDecay(decay.map(({ name }) => name))];
    // sha256sum is silent about a pass.
    printSummary(input, { ...summary, notes }, undefined, tell ? { quiet: true } : flags);
  }
  return summary.verdict;
}

/** For output that needs every row at once. */
async function checkWhole(
  { input, options, chunks, original }: ListToCheck,
  flags: Flags,
  backend: Backend,
): Promise<Outcome> {
  const { disk } = backend;
  expectLongLivedObjects();
  const list = await original.sign(backend, await loadChecksumBytes(disk, chunks, options).catch(unreadableList));
  const verified = await verifyChecksums(backend, list, options);
  const paths = new Set(verified.rows.map(({ path }) => path));
  const namesRead = (): string[] => verified.rows.filter(({ file }) => file).map(({ entry }) => entry.name);
  const advice = await adviceOn({ ...verified, namesRead, isListed: (path) => paths.has(path) }, options, backend);
  const report = { ...verified, notes: [...verified.notes, ...advice] };
  const { folder, path, base, root } = options;
  const audit =
    flags.audit && list.entries.length > 0
      ? await auditFolder(backend, report, {
          folder,
          path,
          base,
          root,
          honourGitignore: flags.gitignore,
          filter: filterFrom(flags),
        })
      : undefined;
  const skipped =
    audit?.skipped.map(({ path, error }) => ({
      name: relativeName(disk.path, report.base.folder, path),
      message: describeError(error),
    })) ?? [];
  const decayed = await possibleDecay(disk, list, path, report.rows);
  const leftOut = namesLeftOut(disk.path, report.base.folder, audit?.leftOut ?? []);
  return { input, report, audit, skipped, leftOut, possibleDecay: unique(decayed.map(({ name }) => name)) };
}

export async function baseFrom(flag: string | undefined, { disk }: Backend): Promise<string | undefined> {
  if (flag === undefined) return undefined;
  const base = disk.path.resolve(flag);
  if ((await statIfPresent(disk, base))?.kind !== 'folder')
    throw new UsageError(`--base must be a folder, and ${flag} is none`);
  return base;
}
