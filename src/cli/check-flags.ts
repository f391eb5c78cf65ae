// The flags of `check` and `-c`, and their conversion to a `Policy`.
import { UsageError } from '../common/errors';
import { requireAlgorithm } from '../digests/catalogue';
import { statIfPresent } from '../engine/disk/disk';
import type { Backend } from '../engine/engine';
import { requestFrom } from '../signatures/named';
import { DEFAULT_POLICY, signaturePolicy } from '../verify';
import type { Policy } from '../verify';
import { SIGNATURE_FLAGS, signatureOptionsFrom } from './check-signature';
import { JSON_FLAG, type Values } from './command';
import { FILTER_FLAGS, filterFrom } from './leaving-out';
import { isPipe } from './pipes';

export const CHECK_FLAGS = {
  algorithm: { short: 'a', value: 'ID', help: 'the algorithm of digests that no tag or heading labels' },
  'ignore-missing': { help: 'pass although files are missing, if at least one matches' },
  'ignore-remote': { help: 'pass although a web page or manifest also has hashes of remote files' },
  unpack: { help: 'check inside a zip, tar or compressed file: its checksum files, or else its own CRCs' },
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

export type Flags = Values<typeof CHECK_FLAGS>;

export function refuseMisfits(flags: Flags, operands: readonly string[], folders: ReadonlySet<string>): void {
  if (flags.signature !== undefined && operands.length > 1) throw new UsageError('--signature goes with one file');
  if (flags.force && flags.report === undefined) throw new UsageError('--force goes with --report');
  if (flags.unpack) return refuseMisfitsOfUnpack(flags, operands, folders);
  if ((flags.exclude ?? flags.include) && !flags.audit && !operands.every((operand) => folders.has(operand)))
    throw new UsageError('--exclude and --include go with --audit or a folder; every listed file is checked');
  const [folder] = folders;
  for (const flag of ['base', 'signature'] as const)
    if (folder !== undefined && flags[flag] !== undefined)
      throw new UsageError(`--${flag} goes with a checksum file, and ${folder} is a folder`);
}

function refuseMisfitsOfUnpack(flags: Flags, operands: readonly string[], folders: ReadonlySet<string>): void {
  const other = operands.find((operand) => folders.has(operand) || isPipe(operand));
  if (other !== undefined) throw new UsageError(`--unpack needs an archive in a file, and ${other} is not one`);
  const misfit = (['base', 'root', 'signature', 'gitignore'] as const).find((flag) => flags[flag] !== undefined);
  if (misfit !== undefined) throw new UsageError(`--${misfit} does not go with --unpack`);
}

export async function policyFrom(flags: Flags, backend: Backend, isLiteral: boolean): Promise<Policy> {
  return {
    ...DEFAULT_POLICY,
    ...signaturePolicy(await requestFrom(backend.disk, signatureOptionsFrom(flags))),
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
