import { Pacer } from '../../common/pace';
import type { Disk } from '../../engine/disk/disk';
import { keepsNames } from '../finding/base';
import type { ListLocation } from '../finding/bounds';
import { Finder } from '../finding/finder';
import { isInline } from '../reading/entry';
import type { ChecksumList } from '../reading/list';

/** Whether a file of another kind has a digest of anything that is here. It reads no file, and needs no engine. */
export async function holdsLocalDigest(disk: Disk, list: ChecksumList, where: ListLocation): Promise<boolean> {
  const entries = list.embedding ? list.entries.filter(({ extras }) => !extras?.pin?.skip) : [];
  if (entries.length === 0 || entries.some(isInline)) return entries.length > 0;
  const [finder, pacer] = [await Finder.open(disk, list, where), new Pacer(where.signal)];
  for (const entry of keepsNames(disk.path, finder.base) ? entries : []) {
    const finding = finder.absence.isSure(entry.name) ? undefined : await finder.find(entry);
    if (finding?.kind === 'renamed') return true;
    if (finding?.kind === 'found' && (await finder.folders.isFile(finding.path))) return true;
    if (pacer.isDue()) await pacer.rest();
  }
  return false;
}
