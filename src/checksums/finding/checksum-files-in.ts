import { filterAsync } from '../../common/collections';
import { statIfPresent, type Disk } from '../../engine/disk/disk';
import { subjectOfSignature } from '../../signatures/beside';
import { isChecksumFileName } from '../reading/file-name';

/**
 * Returns the paths of the checksum files directly in a folder, recognized by name. Their signature files are excluded.
 */
export async function checksumFilesIn(
  disk: Disk,
  folder: string,
  isWanted: (name: string) => boolean = () => true,
): Promise<string[]> {
  const names = new Set((await disk.list(folder).catch(() => [])).filter(isChecksumFileName).sort());
  const paths = [...names].flatMap((name) =>
    names.has(subjectOfSignature(name) ?? '') || !isWanted(name) ? [] : disk.path.join(folder, name),
  );
  return filterAsync(paths, async (path) => (await statIfPresent(disk, path))?.kind === 'file');
}
