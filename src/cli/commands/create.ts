import { itemAt } from '../../common/collections';
import { UsageError } from '../../common/errors';
import { formatCount } from '../../common/text';
import { relativeName, statIfPresent } from '../../engine/disk/disk';
import { nodePaths as path } from '../../engine/disk/node-paths';
import type { Backend } from '../../engine/engine';
import { remindersToSign } from '../../signatures/beside';
import { createForFolder, createPerFile, type CreateReport, type CreateRequest } from '../../update/create';
import { defineCommand, FORCE_FLAG, JSON_FLAG, oneOf, type FlagValues } from '../command';
import { interruptibly, reportResumed } from '../interruption';
import { ExcludeTracker, FILTER_FLAGS, GITIGNORE_FLAG, reportExcluded, warnOfUnusedExcludes } from '../exclusion';
import { printToStderr, print, printResult, progressBar } from '../terminal';

const FLAGS = {
  algorithm: {
    short: 'a',
    value: 'ID,…',
    repeats: true,
    help: 'the algorithms (default: sha256); each file is read only once',
  },
  'per-file': { help: 'write a checksum file next to each file, such as app.zip.sha256' },
  format: { value: 'FORMAT', help: 'gnu (the default), bsd or sfv' },
  output: {
    short: 'o',
    value: 'FILE',
    help: 'the file to write, or - to print (default for SHA-256: FOLDER/SHA256SUMS)',
  },
  ...FILTER_FLAGS,
  ...GITIGNORE_FLAG,
  ...FORCE_FLAG,
  ...JSON_FLAG,
} as const;

type Flags = FlagValues<typeof FLAGS>;

export const create = defineCommand({
  name: 'create',
  summary: 'Create a checksum file for a folder, or one for each file',
  section: 'main',
  examples: ['photos', '-a sha256,sha512 dist', '--per-file app.zip app.tar.gz'],
  operands: 'FOLDER | --per-file PATH…',
  arity: [1, Infinity],
  flags: FLAGS,
  async run(flags, operands, backend) {
    if (operands.includes('') || flags.output === '') throw new UsageError('a path cannot be empty');
    const request = {
      ...flags,
      algorithms: flags.algorithm?.flatMap((ids) => ids.split(',')),
      format: flags.format === undefined ? undefined : oneOf('format', flags.format, ['gnu', 'bsd', 'sfv']),
      overwrite: flags.force,
      honourGitignore: flags.gitignore,
      onProgress: progressBar(),
    };
    const created = await (flags['per-file'] ? runPerFile : runForFolder)(backend, operands, flags, request);
    return created.files > 0 && created.skipped.length === 0 ? 0 : 1;
  },
});

async function runForFolder(
  backend: Backend,
  operands: string[],
  flags: Flags,
  given: CreateRequest,
): Promise<CreateReport> {
  const folder = itemAt(operands, 0);
  const isPrinted = flags.output === '-';
  if (operands.length > 1) throw new UsageError('specify one folder, or use --per-file for several files');
  if (isPrinted && flags.json) throw new UsageError('--json cannot be used with --output -');
  if ((await statIfPresent(backend.disk, path.resolve(folder)))?.kind === 'file')
    throw new Error(`${folder} is not a folder. Use --per-file to write a checksum file next to it.`);
  const output = flags.output === undefined || isPrinted ? undefined : path.resolve(flags.output);
  const created = await interruptibly((signal) =>
    createForFolder(backend, path.resolve(folder), { ...given, output, signal }, isPrinted ? print : undefined),
  );
  reportResumed(created.resumed);
  await warnOfUnusedExcludes(flags, created.leftOut);
  reportOmissions(created);
  const written = isPrinted ? [] : created.paths;
  for (const file of written) for (const note of await remindersToSign(backend.disk, file)) printToStderr(note);
  const count = `${formatCount(created.files)} ${created.files === 1 ? 'file' : 'files'} listed`;
  const lines = written.map((file) => `${flags.output ?? path.join(folder, path.basename(file))}: ${count}`);
  await printResult(flags.json, created, lines);
  return created;
}

async function runPerFile(
  backend: Backend,
  operands: string[],
  flags: Flags,
  given: CreateRequest,
): Promise<CreateReport> {
  if (flags.output !== undefined) throw new UsageError('--output cannot be used with --per-file');
  if (flags.format === 'sfv') throw new UsageError('--format sfv cannot be used with --per-file');
  const roots = operands.map((operand) => path.resolve(operand));
  const here = process.cwd();
  const created = await interruptibly((signal) => createPerFile(backend, roots, here, { ...given, signal }));
  const excludes = await ExcludeTracker.for(flags);
  excludes.addPaths(
    roots,
    created.leftOut.map((name) => path.resolve(name) + (name.endsWith('/') ? path.sep : '')),
  );
  excludes.warn();
  reportOmissions(created);
  if (!flags.force && created.paths.length < created.files * created.algorithms.length)
    printToStderr(
      "A file may have changed since its checksum file was made. Run 'hashwright check' to find out, or use --force to replace the existing checksum files.",
    );
  const lines = created.paths.map((file) => `${relativeName(path, here, file)}: 1 file listed`);
  await printResult(flags.json, created, lines);
  return created;
}

function reportOmissions({ files, skipped, leftOut }: CreateReport): void {
  reportExcluded(leftOut);
  for (const { name, message } of skipped) printToStderr(`skipped ${name}: ${message}`);
  if (files === 0) printToStderr('No files were found, so no checksum file was written.');
}
