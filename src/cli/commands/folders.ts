import { escapedName } from '../../checksums/writing/write';
import { itemAt } from '../../common/collections';
import { formatSize } from '../../common/text';
import { relativeName } from '../../engine/disk/disk';
import { nodePaths as path } from '../../engine/disk/node-paths';
import { findDuplicates, summarizeDuplicates } from '../../folders/duplicates';
import { hashFolder } from '../../integrity/collection';
import { defineCommand, JSON_FLAG } from '../command';
import {
  ExcludeTracker,
  FILTER_FLAGS,
  filterFrom,
  reportSkipped,
  reportExcluded,
  warnOfUnusedExcludes,
} from '../exclusion';
import { printJson, printLines, printResult, progressBar } from '../terminal';

export const duplicates = defineCommand({
  name: 'duplicates',
  summary: 'Find files that have the same content',
  section: 'more',
  operands: 'FOLDER',
  arity: [1, 1],
  flags: { ...FILTER_FLAGS, ...JSON_FLAG },
  async run(flags, operands, backend) {
    const folder = path.resolve(itemAt(operands, 0));
    const found = await findDuplicates(backend, [folder], { filter: filterFrom(flags), onProgress: progressBar() });
    const groups = found.groups.map((group) => ({
      ...group,
      paths: group.paths.map((file) => relativeName(path, folder, file)),
    }));
    const lines = groups.flatMap(({ paths, size, wasted }) => [
      `${paths.length} copies of ${formatSize(size)}, ${formatSize(wasted)} wasted`,
      ...paths.map((name) => `  ${name}`),
      '',
    ]);
    await printResult(flags.json, { ...found, groups }, [
      ...lines,
      summarizeDuplicates(found.groups, found.skipped.length),
    ]);
    await warnOfUnusedExcludes(flags, found.leftOut);
    reportExcluded(found.leftOut);
    reportSkipped(found.skipped);
    // Fail only for files that could not be read, since they may be duplicates. A link that was not followed cannot
    // hide one.
    return found.skipped.some(({ error }) => ['permissionDenied', 'changed', 'invalidName'].includes(error.code))
      ? 1
      : 0;
  },
});

export const folderHash = defineCommand({
  name: 'hash-folder',
  summary: 'Compute one BLAKE3 hash of all the names and contents in a folder',
  section: 'advanced',
  operands: 'FOLDER…',
  arity: [1, Infinity],
  flags: { ...FILTER_FLAGS, ...JSON_FLAG },
  async run(flags, folders, backend) {
    const results: object[] = [];
    const excludes = await ExcludeTracker.for(flags);
    for (const folder of folders) {
      const result = await hashFolder(backend, path.resolve(folder), {
        filter: filterFrom(flags),
        onProgress: progressBar(),
      });
      results.push({ path: folder, ...result });
      const [mark, name] = escapedName(folder.replaceAll(path.sep, '/'));
      if (!flags.json) await printLines([`${mark}${result.digest}  ${name}`]);
      reportExcluded(result.leftOut);
      excludes.add(result.leftOut);
    }
    excludes.warn();
    if (flags.json) await printJson({ folders: results });
    return 0;
  },
});
