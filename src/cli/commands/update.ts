import { resolveBagDeclaration } from '../../checksums/embedded/bag-files';
import { UsageError } from '../../common/errors';
import { formatCount } from '../../common/text';
import { requireAlgorithm } from '../../digests/catalogue';
import { nodePaths as path } from '../../engine/disk/node-paths';
import type { UpdateReport } from '../../update/request';
import { update as updateTarget } from '../../update/update';
import { throwIfFolder } from '../advice';
import { folderFrom, CHECK_FLAGS } from '../check-flags';
import { defineCommand, JSON_FLAG } from '../command';
import { wasGiven } from '../given-flags';
import { expectLongLivedObjects } from '../heap';
import { interruptibly, reportResumed } from '../interruption';
import { FILTER_FLAGS, GITIGNORE_FLAG, reportExcluded, warnOfUnusedExcludes } from '../exclusion';
import { isPipe } from '../pipes';
import { printToStderr, printResult, progressBar } from '../terminal';

export const update = defineCommand({
  name: 'update',
  summary: 'Update a checksum file after its files have changed',
  section: 'main',
  examples: ['photos/SHA256SUMS', '--dry-run photos/SHA256SUMS'],
  operands: 'CHECKSUM_FILE',
  arity: [1, 1],
  flags: {
    'dry-run': { short: 'n', help: 'only print what would be done' },
    'new-only': { help: 'only add the files that are not listed yet' },
    accept: { value: 'NAME', repeats: true, help: 'update the hash of this file, even though it may be corrupted' },
    'accept-older': { help: 'update the hashes of all files that may be corrupted' },
    'line-endings': {
      value: 'restore|accept',
      help: 'for a file in a web page or manifest whose line endings changed: restore them, or accept the new hash',
    },
    algorithm: CHECK_FLAGS.algorithm,
    base: CHECK_FLAGS.base,
    root: CHECK_FLAGS.root,
    ...FILTER_FLAGS,
    ...GITIGNORE_FLAG,
    ...JSON_FLAG,
  },
  async run(flags, [list = ''], backend) {
    if (isPipe(list)) throw new UsageError('only a saved checksum file can be updated');
    await throwIfFolder(backend.disk, await resolveBagDeclaration(backend.disk, path.resolve(list)));
    const lineEndings = (['restore', 'accept'] as const).find((choice) => choice === flags['line-endings']);
    if (lineEndings !== flags['line-endings']) throw new UsageError('--line-endings must be restore or accept');
    const request = {
      ...flags,
      lineEndings,
      dryRun: flags['dry-run'],
      newOnly: flags['new-only'],
      acceptOlder: flags['accept-older'],
      honourGitignore: flags.gitignore,
      algorithm: flags.algorithm === undefined ? undefined : requireAlgorithm(flags.algorithm),
      base: await folderFrom('base', flags.base, backend),
      root: path.resolve(flags.root ?? '.'),
      onProgress: progressBar(),
    };
    expectLongLivedObjects();
    const result = await interruptibly((signal) => updateTarget(backend, path.resolve(list), { ...request, signal }));
    await printResult(flags.json, result, linesOf(result));
    const acceptedNames = new Set([...result.updated, ...result.added].map((name) => path.normalize(name)));
    for (const name of (flags.accept ?? []).filter((name) => !acceptedNames.has(path.normalize(name))))
      printToStderr(`--accept ${name} had no effect. Write the name exactly as 'hashwright update' prints it.`);
    await warnOfUnusedExcludes(flags, result.leftOut);
    if (!flags.json) summarize(list, result, flags['dry-run']);
    return result.verdict === 'ok' ? 0 : 1;
  },
});

function linesOf({
  added,
  moved,
  removed,
  updated,
  restored,
  missing,
  skipped,
  possibleDecay,
}: UpdateReport): string[] {
  return [
    added.map((name) => `${name}: ADDED`),
    moved.map(({ from, to }) => `${from}: MOVED to ${to}`),
    removed.map((name) => `${name}: REMOVED`),
    updated.map((name) => `${name}: UPDATED`),
    restored.map((name) => `${name}: RESTORED (its line endings were changed back)`),
    missing.map((name) => `${name}: MISSING (its entry is kept)`),
    skipped.map(({ name, message }) => `${name}: SKIPPED (${message})`),
    possibleDecay.map(
      (name) =>
        `${name}: POSSIBLE DECAY (it may be corrupted: it does not match, but has not been edited since the checksum file was made; its old hash is kept)`,
    ),
  ].flat();
}

function summarize(list: string, result: UpdateReport, isDryRun: boolean | undefined): void {
  reportResumed(result.resumed);
  reportExcluded(result.leftOut);
  for (const { line, message } of result.problems) printToStderr(`${list}:${line}: ${message}`);
  for (const note of result.notes) printToStderr(`${list}: ${note}`);
  if (result.needsAccepting.length > 0)
    printToStderr(
      `If you changed one of these files on purpose, ${wasGiven('accept') ? 'accept it too' : 'use --accept NAME'}. If not, restore it from a backup.`,
    );
  const counts = (['added', 'moved', 'removed', 'updated', 'restored'] as const).flatMap((kind) =>
    result[kind].length > 0 ? `${formatCount(result[kind].length)} ${kind}` : [],
  );
  printToStderr(
    `${list}: ${counts.join(', ') || 'no entry changed'}${isDryRun ? ' (dry run: nothing was written)' : ''}`,
  );
}
