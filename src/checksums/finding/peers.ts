// Finds the other checksum files in the same folder, such as `SHA512SUMS` next to `SHA256SUMS`. If they listed each
// other, every update of one would make the other out of date.
import type { Disk } from '../../engine/disk/disk';
import { signaturesBeside } from '../../signatures/beside';
import { chunksOfList, loadChecksumBytes } from '../load';
import { isBagItManifest, isChecksumFileName, subjectOfFileName } from '../reading/file-name';
import { checksumFilesIn } from './checksum-files-in';

/** If a folder has more checksum files than this, they are treated as its content. */
const MAX_PEERS = 16;

export interface Peer {
  readonly path: string;
  /** The paths of the checksum file and its signatures. */
  readonly files: readonly string[];
  readonly listsOwner: boolean;
}

/**
 * Returns the peers of the checksum file `owner`. A peer is a valid checksum file that lists files in the same folder,
 * and is not named after one of them as `a.iso.sha256` is.
 */
export async function peersOf(disk: Disk, owner: string): Promise<Peer[]> {
  const folder = disk.path.dirname(owner);
  const ownName = disk.path.basename(owner);
  if (isBagItManifest(ownName) || !isChecksumFileName(ownName)) return [];
  const present = new Set(await disk.list(folder).catch(() => []));
  const candidates = (
    await checksumFilesIn(disk, folder, (name) => !present.has(subjectOfFileName(name) ?? ''))
  ).filter((path) => path !== owner && !isBagItManifest(disk.path.basename(path)));
  const peers: Peer[] = [];
  if (!(candidates.length > MAX_PEERS))
    for (const path of candidates) {
      const list = await loadChecksumBytes(disk, chunksOfList(disk, path), { folder, path, isLiteral: true }).catch(
        () => undefined,
      );
      if (!list || list.problems.length > 0 || list.format?.includes('text')) continue;
      const names = list.entries.names().map((name) => name.replace(/^\.[\\/]/, ''));
      if (!names.some((name) => present.has(name.split(/[\\/]/, 1).join('')))) continue;
      // `vendor.sha1` is part of the folder's content, but `backup.md5` belongs with `backup.sha256`.
      const subject = subjectOfFileName(disk.path.basename(path));
      const listsOwner = names.includes(ownName);
      if (
        subject !== undefined &&
        subject !== subjectOfFileName(ownName) &&
        !/^checksums?$/i.test(subject) &&
        !listsOwner
      )
        continue;
      const signatures = (await signaturesBeside(disk, path)).map((signature) => signature.path);
      peers.push({ path, files: [path, ...signatures], listsOwner });
    }
  return peers;
}
