import { Pacer } from '../../common/pace';
import type { Disk } from '../../engine/disk/disk';
import { preservesNames } from '../finding/base';
import type { ListLocation } from '../finding/path-restrictions';
import { Finder } from '../finding/finder';
import { isInline, type Entry } from '../reading/entry';
import type { ChecksumList } from '../reading/list';

/**
 * Checks whether a file with embedded digests has one for a local file or for inline code. This reads no file, and
 * needs no engine.
 */
export async function hasLocalDigest(disk: Disk, list: ChecksumList, where: ListLocation): Promise<boolean> {
  const entries = list.embedding ? list.entries.filter(({ extras }) => !extras?.pin?.skip) : [];
  if (entries.length === 0 || entries.some(isInline)) return entries.length > 0;
  return listsExistingFile(list, await Finder.open(disk, list, where), where.signal);
}

/**
 * Checks whether any entry refers to an existing file. Returns false if so much was stripped from the names that they
 * may refer to other files.
 */
export async function listsExistingFile(
  { entries }: ChecksumList,
  finder: Finder,
  signal?: AbortSignal,
): Promise<boolean> {
  if (!preservesNames(finder.folders.disk.path, finder.base)) return false;
  const pacer = new Pacer(signal);
  for (const entry of entries) {
    if (!isOfLocalFile(entry)) continue;
    const finding = finder.missingFiles.isCertainlyMissing(entry.name) ? undefined : await finder.find(entry);
    if (finding?.kind === 'renamed' || finding?.kind === 'compressed') return true;
    if (finding?.kind === 'found' && (await finder.folders.isFile(finding.path))) return true;
    if (pacer.isDue()) await pacer.pause();
  }
  return false;
}

/**
 * Checks whether an entry refers to a local file. Returns false for a remote URL, a hash without a name, and the hash
 * of an inline script.
 */
export function isOfLocalFile(entry: Entry): boolean {
  return !entry.extras?.pin?.skip && !isInline(entry);
}
