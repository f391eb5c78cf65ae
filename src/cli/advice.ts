// Advice on what to do next after `check`.
import { listsIn } from '../checksums/finding/lists-in';
import { isBagItManifest, isChecksumFileName } from '../checksums/reading/file-name';
import { isSelectionOf } from '../common/selection';
import { firstFew, joinNotes } from '../common/text';
import { isNamedAsArchive } from '../engine/compressed-names';
import { relativeName, statIfPresent, type Disk } from '../engine/disk/disk';
import type { ChecksumFileOutcome, Source } from '../verify';

export async function adviceOn({ evidence, policy }: ChecksumFileOutcome, disk: Disk): Promise<string[]> {
  const { otherBase, list, skips, counts, base, path, rows, hasNamesakesInWorkingFolder } = evidence.report;
  const name = disk.path.basename(path ?? '');
  const isSelection = counts.missing > 0 && counts.ok > 0 && isSelectionOf(counts.ok, counts.missing);
  return [
    otherBase !== undefined && `Give --base ${shown(disk, otherBase)} to check them there.`,
    isSelection &&
      otherBase === undefined &&
      !list.embedding &&
      !policy.ignoresMissing &&
      !rows.detailed().some(({ isDoubtful }) => isDoubtful) &&
      'Give --ignore-missing to check only the files that are here.',
    await ifNoList(evidence.report, disk),
    isBagItManifest(name) &&
      name.startsWith('tag') &&
      counts.ok > 0 &&
      "This did not read the payload. Name the bag's folder for that.",
    skips?.has('remote') && 'Give --ignore-remote to leave the remote addresses out.',
    skips?.has('absent') && "Give --base to name the site's root.",
    // sha256sum resolves names against the current folder, so tell its users when that would have selected other files.
    hasNamesakesInWorkingFolder &&
      `The files in ${shown(disk, base.folder)} were read, not those of the same names in the current folder. Give --base . for those.`,
  ].filter((line) => typeof line === 'string');
}

async function ifNoList({ list, path, signature }: Source, disk: Disk): Promise<string | undefined> {
  if (list.format !== undefined || list.isSigned || path === undefined) return undefined;
  const [signatureFile] = signature.files;
  if (signatureFile !== undefined)
    return `If it is no checksum file, name ${signatureFile} to check its signature alone.`;
  const kind = (await statIfPresent(disk, path))?.kind;
  if (kind === 'file' && !isChecksumFileName(disk.path.basename(path)))
    return joinNotes(
      'If it is a download, use "hashwright verify".',
      isNamedAsArchive(path) ? 'To check what is inside it, give --unpack.' : undefined,
    );
  return kind === 'folder' ? listsToName(disk, path) : undefined;
}

export async function refuseFolder(disk: Disk, path: string): Promise<void> {
  if ((await statIfPresent(disk, path))?.kind === 'folder')
    throw new Error(joinNotes(`${shown(disk, path)}: This is a folder.`, await listsToName(disk, path)));
}

async function listsToName(disk: Disk, folder: string): Promise<string | undefined> {
  const lists = (await listsIn(disk, folder)).map((list) => shown(disk, list));
  return lists.length > 0 ? `Name a checksum file in it: ${firstFew(lists)}` : undefined;
}

function shown(disk: Disk, path: string): string {
  return relativeName(disk.path, process.cwd(), path) || '.';
}
