// Finds the files that a checksum file is expected to list.
import type { Base } from '../checksums/finding/base';
import type { ListLocation } from '../checksums/finding/path-restrictions';
import { isBagItManifest, subjectOfFileName } from '../checksums/reading/file-name';
import { unique } from '../common/collections';
import { commonFolder, isNetworkPath, isWithin, statIfPresent, type Disk } from '../engine/disk/disk';
import type { Backend } from '../engine/engine';
import { IGNORE_FILE } from '../engine/filter';
import { skippedOf } from '../engine/folder-links';
import { isTemporaryFile } from '../resume/journal';
import type { Listing } from '../engine/results';
import type { AuditPolicy } from './request';

/**
 * Lists the files that an audit covers. `listed` has the paths that the checksum file names. With `isStrict`, ignore
 * files and temporary files must be listed like any other file, because anyone who can add a file beside a signed
 * checksum file can add those too.
 */
export async function listScope(
  { engine, disk }: Backend,
  base: Base,
  listed: readonly string[],
  where: ListLocation,
  { purpose, filter, honourGitignore }: AuditPolicy,
  isStrict: boolean,
): Promise<Listing> {
  const rules = disk.path;
  const fileName = rules.basename(where.path ?? '');
  // A checksum file for one file, such as `a.iso.sha256`, does not get other files added by an update.
  const subject = subjectOfFileName(fileName);
  if (purpose !== 'report' && subject !== undefined && listed.every((path) => rules.basename(path) === subject))
    return { files: [], skipped: [], leftOut: [] };

  const folder = await folderInScope(disk, base, listed, where);
  const isBag = isBagItManifest(fileName) && (await statIfPresent(disk, rules.join(folder, 'bagit.txt')));
  const isInScope = ({ path }: { path: string }): boolean => {
    // A bag's manifest covers the payload, and its tag manifest covers everything else.
    if (isBag && path.startsWith(rules.join(folder, 'data') + rules.sep)) return !fileName.startsWith('tag');
    if (isTemporaryFile(path) && !isStrict) return false;
    return !isBag || (fileName.startsWith('tag') && !rules.basename(path).startsWith('tagmanifest-'));
  };
  const options = {
    signal: where.signal,
    skipGit: !isBag,
    honourGitignore,
    filter,
    namesOnly: purpose === 'addNewFiles',
  };
  const listing = await engine.listFiles(folder, options);
  const { files, leftOut } = listing;
  const skipped = await skippedOf(disk, folder, listing, options);
  const hidden = isStrict ? leftOut.filter((path) => path.endsWith(rules.sep + IGNORE_FILE)) : [];
  return {
    files: [...files, ...hidden.map((path) => ({ path, size: 0 }))].filter(isInScope),
    skipped: skipped.filter(isInScope),
    leftOut: leftOut.filter((path) => !/[\\/]\.git[\\/]?$/.test(path)),
  };
}

async function folderInScope(disk: Disk, base: Base, listed: readonly string[], where: ListLocation): Promise<string> {
  const rules = disk.path;
  if (where.base !== undefined) return base.folder;
  // A checksum file in `dist/` that names `dist/a` covers `dist/`, not all of its parent.
  if (listed.every((path) => isWithin(rules, where.folder, path))) return where.folder;
  if (listed.some((path) => isWithin(rules, base.folder, path))) return base.folder;
  // A checksum file that is stored apart from its files covers the folder that contains those files.
  const commonParent = commonFolder(rules, unique(listed.map((path) => rules.dirname(path))));
  const isApart = !isWithin(rules, commonParent, base.folder) && !isNetworkPath(rules, commonParent);
  return isApart && (await statIfPresent(disk, commonParent))?.kind === 'folder' ? commonParent : base.folder;
}
