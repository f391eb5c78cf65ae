// The flags of `check` and `-c`, and their conversion to a `Policy`.
import { UsageError } from '../common/errors';
import { requireAlgorithm } from '../digests/catalogue';
import { statIfPresent } from '../engine/disk/disk';
import type { Backend } from '../engine/engine';
import { signatureRequestFrom } from '../signatures/arguments';
import { DEFAULT_POLICY, signaturePolicy } from '../verify';
import type { Policy } from '../verify';
import { SIGNATURE_FLAGS, signatureOptionsFrom } from './check-signature';
import { JSON_FLAG, type FlagValues } from './command';
import { FILTER_FLAGS, filterFrom } from './exclusion';
import { isPipe } from './pipes';

export const CHECK_FLAGS = {
  algorithm: { short: 'a', value: 'ID', help: 'the algorithm to use if the checksum file does not say' },
  'ignore-missing': { help: 'ignore missing files, as long as at least one file matches' },
  'ignore-remote': { help: 'ignore the hashes of remote files in a web page or manifest' },
  unpack: { help: 'check the files inside a zip, tar or compressed file' },
  audit: { help: 'also report files that have moved or are not listed' },
  gitignore: { help: 'with --audit or a folder: also exclude what .gitignore files exclude' },
  ...FILTER_FLAGS,
  base: { value: 'FOLDER', help: 'look for the listed files in this folder, and read nothing outside it' },
  root: { value: 'FOLDER', help: 'the highest parent folder in which to look for the listed files (default: .)' },
  ...SIGNATURE_FLAGS,
  report: { value: 'FILE', help: 'also write a report: Markdown (.md), CSV (.csv) or JUnit XML (.xml)' },
  force: { help: 'let the report overwrite a file that is not a report' },
  quiet: { short: 'q', help: 'print nothing for files that match' },
  status: { help: 'print nothing; only set the exit status' },
  warn: { short: 'w', help: 'has no effect (invalid lines are always reported)' },
  strict: { help: 'with -c: fail on any line that is not an entry or a # comment' },
  ...JSON_FLAG,
} as const;

export type CheckFlags = FlagValues<typeof CHECK_FLAGS>;

export function validateCheckFlags(flags: CheckFlags, operands: readonly string[], folders: ReadonlySet<string>): void {
  if (flags.signature !== undefined && operands.length > 1)
    throw new UsageError('--signature can be used with only one file');
  if (flags.force && flags.report === undefined) throw new UsageError('--force can be used only with --report');
  if (flags.unpack) return validateUnpackFlags(flags, operands, folders);
  if ((flags.exclude ?? flags.include) && !flags.audit && !operands.every((operand) => folders.has(operand)))
    throw new UsageError(
      '--exclude and --include need --audit or a folder, because every listed file is always checked',
    );
  const [folder] = folders;
  for (const flag of ['base', 'signature'] as const)
    if (folder !== undefined && flags[flag] !== undefined)
      throw new UsageError(`--${flag} needs a checksum file, but ${folder} is a folder`);
}

function validateUnpackFlags(flags: CheckFlags, operands: readonly string[], folders: ReadonlySet<string>): void {
  const other = operands.find((operand) => folders.has(operand) || isPipe(operand));
  if (other !== undefined) throw new UsageError(`--unpack needs an archive file, but ${other} is a folder or a pipe`);
  const conflictingFlag = (['base', 'root', 'signature', 'gitignore'] as const).find(
    (flag) => flags[flag] !== undefined,
  );
  if (conflictingFlag !== undefined) throw new UsageError(`--${conflictingFlag} cannot be used with --unpack`);
}

export async function policyFrom(flags: CheckFlags, backend: Backend, isLiteral: boolean): Promise<Policy> {
  return {
    ...DEFAULT_POLICY,
    ...signaturePolicy(await signatureRequestFrom(backend.disk, signatureOptionsFrom(flags))),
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
