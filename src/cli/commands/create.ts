import { UsageError } from '../../common/errors';
import { formatCount } from '../../common/text';
import { nodePaths as path } from '../../engine/disk/node-paths';
import { remindersToSign } from '../../signatures/beside';
import { createForFolder } from '../../update/create';
import { defineCommand, FORCE_FLAG, JSON_FLAG, oneOf } from '../command';
import { interruptibly, tellResumed } from '../interruption';
import { FILTER_FLAGS, GITIGNORE_FLAG, tellLeftOut } from '../leaving-out';
import { complain, print, printResult, progressBar } from '../terminal';

export const create = defineCommand({
  name: 'create',
  summary: 'Write a checksum file for a folder',
  operands: 'FOLDER',
  arity: [1, 1],
  flags: {
    algorithm: { short: 'a', value: 'ID', help: "sha256 unless given, or stated by the output's name" },
    format: { value: 'FORMAT', help: 'gnu (the default), bsd or sfv' },
    output: {
      short: 'o',
      value: 'FILE',
      help: 'SHA256SUMS or the like in the folder unless given; - for standard output',
    },
    ...FILTER_FLAGS,
    ...GITIGNORE_FLAG,
    ...FORCE_FLAG,
    ...JSON_FLAG,
  },
  async run(flags, [folder = ''], backend) {
    const isPrinted = flags.output === '-';
    if (folder === '' || flags.output === '') throw new UsageError('a path cannot be empty');
    if (isPrinted && flags.json) throw new UsageError('--json needs the list to go to a file');
    const request = {
      ...flags,
      format: flags.format === undefined ? undefined : oneOf('format', flags.format, ['gnu', 'bsd', 'sfv']),
      output: flags.output === undefined || isPrinted ? undefined : path.resolve(flags.output),
      overwrite: flags.force,
      honourGitignore: flags.gitignore,
      onProgress: progressBar(),
    };
    const created = await interruptibly((signal) =>
      createForFolder(backend, path.resolve(folder), { ...request, signal }, isPrinted ? print : undefined),
    );
    const { files, skipped, leftOut, resumed } = created;
    tellResumed(resumed);
    tellLeftOut(leftOut);
    for (const { name, message } of skipped) complain(`skipped ${name}: ${message}`);
    if (files > 0 && !isPrinted) for (const note of await remindersToSign(backend.disk, created.path)) complain(note);
    if (files === 0) complain('There was no file to list, so nothing was written.');
    const summary = `${flags.output ?? path.join(folder, path.basename(created.path))}: ${formatCount(files)} ${files === 1 ? 'file' : 'files'} listed`;
    if (flags.json ?? (files > 0 && !isPrinted)) await printResult(flags.json, created, [summary]);
    return files > 0 && skipped.length === 0 ? 0 : 1;
  },
});
