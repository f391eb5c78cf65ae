// What to do next, after a check.
import { holdsSome, type Whereabouts } from '../checksums/finding/base';
import { Folders } from '../checksums/finding/folders';
import { listsIn } from '../checksums/finding/lists-in';
import { isBagItManifest, isChecksumFileName } from '../checksums/reading/file-name';
import type { InOrderSummary } from '../checksums/verifying/in-order';
import { isSelectionOf } from '../common/selection';
import { firstFew, joinNotes } from '../common/text';
import { relativeName, statIfPresent, type Disk } from '../engine/disk/disk';
import { SameFiles } from '../engine/disk/same-file';
import type { Backend } from '../engine/engine';

/** Lines that match push a failure out of view beyond this many. */
const SCREENFUL = 20;

type Checked = Omit<InOrderSummary, 'mismatches'>;

export async function adviceOn(checked: Checked, chosen: Whereabouts, { disk }: Backend): Promise<string[]> {
  const { otherBase, list, skips, counts } = checked;
  const name = disk.path.basename(chosen.path ?? '');
  const isSelection = counts.missing > 0 && counts.ok > 0 && isSelectionOf(counts.ok, counts.missing);
  return [
    otherBase !== undefined && `Give --base ${shown(disk, otherBase)} to check them there.`,
    isSelection &&
      otherBase === undefined &&
      !list.embedding &&
      'Give --ignore-missing to check only the files that are here.',
    await ifNoList(list, chosen.path, disk),
    isBagItManifest(name) &&
      name.startsWith('tag') &&
      counts.ok > 0 &&
      "This did not read the payload. Name the bag's folder for that.",
    skips?.has('remote') && 'Give --ignore-remote to leave the remote addresses out.',
    skips?.has('absent') && "Give --base to name the site's root.",
    await ifAlsoHere(checked, chosen, disk),
  ].filter((line) => typeof line === 'string');
}

/** For where every file has had its line. */
export function recallMismatches({ counts, mismatches }: InOrderSummary): string[] {
  return counts.ok > SCREENFUL && mismatches.length > 0
    ? [`Failed: ${firstFew(mismatches.map(({ name }) => name))}`]
    : [];
}

async function ifNoList(list: Checked['list'], path: string | undefined, disk: Disk): Promise<string | undefined> {
  if (list.format !== undefined || list.isSigned || path === undefined) return undefined;
  const [signatureFile] = list.signature?.files ?? [];
  if (signatureFile !== undefined)
    return `If it is no checksum file, name ${signatureFile} to check its signature alone.`;
  const kind = (await statIfPresent(disk, path))?.kind;
  if (kind === 'file' && !isChecksumFileName(disk.path.basename(path)))
    return 'If it is a download, use "hashwright verify".';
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

/** sha256sum goes by the current folder, so its users need telling where that would have made a difference. */
async function ifAlsoHere(
  { base, list, namesRead, isListed }: Checked,
  chosen: Whereabouts,
  disk: Disk,
): Promise<string | undefined> {
  const isAlsoHere =
    (chosen.base ?? list.embedding?.base) === undefined &&
    !(await new SameFiles(disk).isSame(base.folder, process.cwd())) &&
    (await holdsSome(new Folders(disk), process.cwd(), namesRead(), { has: isListed }));
  return isAlsoHere
    ? `The files in ${shown(disk, base.folder)} were read, not those of the same names in the current folder. Give --base . for those.`
    : undefined;
}

function shown(disk: Disk, path: string): string {
  return relativeName(disk.path, process.cwd(), path) || '.';
}
