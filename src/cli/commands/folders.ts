import path from 'node:path';
import { escapedName } from '../../checksums/writing/write';
import { itemAt } from '../../common/collections';
import { formatSize } from '../../common/text';
import { relativeName } from '../../engine/disk/disk';
import { describeError, type FailedFile } from '../../engine/engine';
import { compare, nameOf, summarizeComparison, type Pair } from '../../folders/compare';
import { findDuplicates, summarizeDuplicates } from '../../folders/duplicates';
import { hashFolder } from '../../integrity/collection';
import { defineCommand, JSON_FLAG } from '../command';
import { complain, printJson, printLines, progressBar } from '../terminal';

export const compareCommand = defineCommand({
  name: 'compare',
  summary: 'Compare two files, or two folders both ways',
  operands: 'A B',
  arity: [2, 2],
  flags: { all: { help: 'list the files that are the same too' }, ...JSON_FLAG },
  async run(flags, [a = '', b = ''], backend) {
    const comparison = await compare(backend, path.resolve(a), path.resolve(b), { onProgress: progressBar() });
    const { pairs, skipped, isSame } = comparison;
    const words = {
      same: 'same',
      different: 'different',
      moved: 'moved',
      onlyLeft: `only in ${a}`,
      onlyRight: `only in ${b}`,
    };
    const lineFor = (pair: Pair): string =>
      `${words[pair.relation]}: ${nameOf(pair)}${pair.relation === 'moved' ? ` -> ${pair.right?.name ?? ''}` : ''}`;
    if (flags.json)
      await printJson({
        isSame,
        files: pairs.map(({ relation, left, right }) => ({ relation, left: left?.name, right: right?.name })),
        skipped,
      });
    else
      await printLines([
        ...pairs.filter(({ relation }) => flags.all ?? relation !== 'same').map(lineFor),
        summarizeComparison(comparison),
      ]);
    reportSkipped(skipped);
    return isSame ? 0 : 1;
  },
});

export const duplicates = defineCommand({
  name: 'duplicates',
  summary: 'Find files with the same content, most wasted space first',
  operands: 'FOLDER',
  arity: [1, 1],
  flags: JSON_FLAG,
  async run({ json }, operands, backend) {
    const folder = path.resolve(itemAt(operands, 0));
    const found = await findDuplicates(backend, folder, { onProgress: progressBar() });
    const groups = found.groups.map((group) => ({
      ...group,
      paths: group.paths.map((file) => relativeName(path, folder, file)),
    }));
    const lines = groups.flatMap(({ paths, size, wasted }) => [
      `${paths.length} copies of ${formatSize(size)}, ${formatSize(wasted)} wasted`,
      ...paths.map((name) => `  ${name}`),
      '',
    ]);
    await (json ? printJson({ groups, skipped: found.skipped }) : printLines([...lines, summarizeDuplicates(found)]));
    reportSkipped(found.skipped);
    // A link that was not followed hides no duplicate, but a file that could not be read may.
    return found.skipped.some(({ error }) => ['permissionDenied', 'changed', 'invalidName'].includes(error.code))
      ? 1
      : 0;
  },
});

export const folderHash = defineCommand({
  name: 'hash-folder',
  summary: "One BLAKE3 hash for all of a folder's names and contents",
  operands: 'FOLDER…',
  arity: [1, Infinity],
  flags: {},
  async run(_, folders, backend) {
    for (const folder of folders) {
      const { digest } = await hashFolder(backend, path.resolve(folder), { onProgress: progressBar() });
      const [mark, name] = escapedName(folder.replaceAll(path.sep, '/'));
      await printLines([`${mark}${digest}  ${name}`]);
    }
    return 0;
  },
});

function reportSkipped(skipped: readonly FailedFile[]): void {
  for (const { path, error } of skipped) complain(`skipped ${path}: ${describeError(error)}`);
}
