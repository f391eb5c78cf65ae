// The work of `check` and of `-c`.
import { UsageError } from '../common/errors';
import { requireAlgorithm } from '../digests/catalogue';
import { statIfPresent } from '../engine/disk/disk';
import type { Backend } from '../engine/engine';
import { requestFrom } from '../signatures/named';
import { decideAll, DEFAULT_POLICY, isDownload, signaturePolicy, signedBy, verify } from '../verify';
import type { ChecksumFileTarget, Policy, Printer, Verdict } from '../verify';
import { adviceOn } from './advice';
import {
  asJson,
  isPrinted,
  printBatches,
  printRows,
  printSigned,
  printSummary,
  type CheckResult,
} from './check-output';
import { SIGNATURE_FLAGS } from './check-signature';
import { JSON_FLAG, type NativeBackend, type Values } from './command';
import { limitHeapGrowth } from './heap';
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
  base: { value: 'FOLDER', help: 'what the names are relative to; no file outside it is read' },
  root: { value: 'FOLDER', help: 'how far up a parent folder may be the base; the current one unless given' },
  ...SIGNATURE_FLAGS,
  quiet: { short: 'q', help: 'print nothing for files that match' },
  status: { help: 'print nothing; the exit status tells' },
  warn: { short: 'w', help: 'accepted for sha256sum; a malformed line is always reported' },
  strict: { help: 'with -c: fail if a line is not an entry or a # comment, even a title' },
  ...JSON_FLAG,
} as const;

/** Whoever gives one of these takes the file for a list. */
const LIST_FLAGS = ['algorithm', 'audit', 'base', 'ignore-missing', 'ignore-remote'] as const;

type Flags = Values<typeof CHECK_FLAGS>;

/** `asCoreutils` is for `-c`: it prints the lines as sha256sum does. Returns the exit status. */
export async function checkAll(
  flags: Flags,
  operands: string[],
  given: NativeBackend,
  asCoreutils?: Printer['print'],
): Promise<number> {
  const backend = { ...given, disk: withPipes(given.disk, [...(flags.key ?? []), flags.signature]) };
  if (flags.signature !== undefined && operands.length > 1) throw new UsageError('--signature goes with one file');
  const common = await policyFrom(flags, backend, asCoreutils !== undefined);
  limitHeapGrowth();
  const isSilent = flags.json === true || flags.status === true;
  const verdicts: Verdict[] = [];
  // An outcome holds its checksum file's text, so it is kept only for JSON.
  const results: CheckResult[] = [];
  const record = (result: CheckResult): void => {
    verdicts.push(result.outcome.verdict);
    if (flags.json) results.push(result);
  };
  for (const operand of operands) {
    const { input, policy, isSignedAlone } = await targetOf(operand, common, backend);
    const path = isPipe(input) ? undefined : backend.disk.path.resolve(input);
    const onProgress = flags.status ? undefined : progressBar();
    if (path !== undefined && isSignedAlone && LIST_FLAGS.every((flag) => flags[flag] === undefined)) {
      const signed = await verify(backend, { kind: 'signature', path, isChecksumFile: false }, policy, { onProgress });
      record({ input, outcome: signed, advice: [] });
      if (!isSilent) await printSigned(input, signed, flags);
      continue;
    }
    // An audit prints at the end, when it is known which of the missing files have moved.
    const printer: Printer | undefined =
      isSilent || flags.audit
        ? undefined
        : { isPrinted: (status) => isPrinted(status, flags), print: asCoreutils ?? printBatches };
    const target: ChecksumFileTarget = {
      kind: 'checksumFile',
      path,
      content: path === undefined ? { chunks: readPipe(input) } : undefined,
    };
    const outcome = await verify(backend, target, policy, { onProgress, printer, wantsOnlyVerdict: flags.status });
    const advice = flags.status ? [] : await adviceOn(outcome, backend.disk);
    record({ input, outcome, advice });
    if (isSilent) continue;
    if (!printer) await printRows(outcome.evidence.report, flags);
    // sha256sum is silent about a pass.
    printSummary(input, outcome, advice, {
      quiet: flags.quiet === true || (asCoreutils !== undefined && printer !== undefined),
    });
  }
  const verdict = decideAll(verdicts);
  if (flags.json && !flags.status) await printJson(asJson(verdict, results));
  return verdict === 'ok' ? 0 : 1;
}

async function policyFrom(flags: Flags, backend: Backend, isLiteral: boolean): Promise<Policy> {
  if ((flags.exclude ?? flags.include) && !flags.audit)
    throw new UsageError('--exclude and --include go with --audit; every listed file is checked');
  const { key: keys, signer: signers, signature, 'require-signature': requireSignature } = flags;
  return {
    ...DEFAULT_POLICY,
    ...signaturePolicy(await requestFrom(backend.disk, { keys, signers, signature, requireSignature })),
    algorithm: flags.algorithm === undefined ? undefined : requireAlgorithm(flags.algorithm),
    base: await baseFrom(flags.base, backend),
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

export async function baseFrom(flag: string | undefined, { disk }: Backend): Promise<string | undefined> {
  if (flag === undefined) return undefined;
  const base = disk.path.resolve(flag);
  if ((await statIfPresent(disk, base))?.kind !== 'folder') throw new UsageError(`--base: ${flag} is not a folder`);
  return base;
}
