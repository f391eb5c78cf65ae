import { Pacer } from '../../common/pace';
import type { Disk } from '../../engine/disk/disk';
import { keepsNames } from '../finding/base';
import type { ListLocation } from '../finding/bounds';
import { Finder } from '../finding/finder';
import { isInline, type Entry } from '../reading/entry';
import type { ChecksumList } from '../reading/list';

/** Whether a file of another kind has a digest of anything that is here. It reads no file, and needs no engine. */
export async function holdsLocalDigest(disk: Disk, list: ChecksumList, where: ListLocation): Promise<boolean> {
  const entries = list.embedding ? list.entries.filter(({ extras }) => !extras?.pin?.skip) : [];
  if (entries.length === 0 || entries.some(isInline)) return entries.length > 0;
  return holdsLocalFile(list, await Finder.open(disk, list, where), where.signal);
}

/** Whether any entry leads to a file, without so much being taken off its name that it may be another file. */
export async function holdsLocalFile(
  { entries }: ChecksumList,
  finder: Finder,
  signal?: AbortSignal,
): Promise<boolean> {
  if (!keepsNames(finder.folders.disk.path, finder.base)) return false;
  const pacer = new Pacer(signal);
  for (const entry of entries) {
    if (!isOfLocalFile(entry)) continue;
    const finding = finder.absence.isSure(entry.name) ? undefined : await finder.find(entry);
    if (finding?.kind === 'renamed' || finding?.kind === 'compressed') return true;
    if (finding?.kind === 'found' && (await finder.folders.isFile(finding.path))) return true;
    if (pacer.isDue()) await pacer.rest();
  }
  return false;
}

/** False for a remote address, a hash without a name, and the hash of a script inside a page. */
export function isOfLocalFile(entry: Entry): boolean {
  return !entry.extras?.pin?.skip && !isInline(entry);
}
