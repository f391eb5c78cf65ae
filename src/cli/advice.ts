// Advice on what to do next after `check`.
import { checksumFilesIn } from '../checksums/finding/checksum-files-in';
import { isBagItManifest, isChecksumFileName } from '../checksums/reading/file-name';
import { isPartialDownload } from '../common/selection';
import { firstFew, joinNotes } from '../common/text';
import { isNamedAsArchive } from '../engine/compressed-names';
import { relativeName, statIfPresent, type Disk } from '../engine/disk/disk';
import type { ChecksumFileOutcome, Source } from '../verify';
import { unlessGiven, wasGiven } from './given-flags';

export async function adviceOn({ evidence, policy }: ChecksumFileOutcome, disk: Disk): Promise<string[]> {
  const {
    otherBase,
    list,
    skips,
    counts,
    base,
    path,
    rows,
    hasSameNamesInWorkingFolder: hasNamesakesInWorkingFolder,
  } = evidence.report;
  const name = disk.path.basename(path ?? '');
  const isSelection = counts.missing > 0 && counts.ok > 0 && isPartialDownload(counts.ok, counts.missing);
  return [
    otherBase !== undefined &&
      `${wasGiven('base') ? 'Change --base to' : 'Use --base'} ${displayPath(disk, otherBase)} to check them there.`,
    isSelection &&
      otherBase === undefined &&
      !list.embedding &&
      !policy.ignoresMissing &&
      !rows.storedRows().some(({ isDoubtful }) => isDoubtful) &&
      'Use --ignore-missing to check only the files that you have.',
    await adviceForNonChecksumFile(evidence.report, disk),
    isBagItManifest(name) &&
      name.startsWith('tag') &&
      counts.ok > 0 &&
      "The bag's payload files were not checked. To check them, run this on the bag's folder.",
    skips?.has('remote') && unlessGiven('ignore-remote', 'Use --ignore-remote to skip the hashes of remote files.'),
    skips?.has('absent') && unlessGiven('base', "Use --base to specify the website's top folder."),
    // sha256sum resolves names against the current folder, so tell its users when that would have selected other files.
    hasNamesakesInWorkingFolder &&
      !wasGiven('base') &&
      `The files in ${displayPath(disk, base.folder)} were checked, not the files with the same names in the current folder. Use --base . to check those.`,
  ]
    .flat()
    .filter((line) => typeof line === 'string');
}

async function adviceForNonChecksumFile({ list, path, signature }: Source, disk: Disk): Promise<string | undefined> {
  if (list.format !== undefined || list.isSigned || list.failure === 'compressed' || path === undefined)
    return undefined;
  const [signatureFile] = signature.files;
  if (signatureFile !== undefined)
    return `If this is not a checksum file, check ${signatureFile} to verify only its signature.`;
  const kind = (await statIfPresent(disk, path))?.kind;
  if (kind === 'file' && !isChecksumFileName(disk.path.basename(path)))
    return joinNotes(
      'To verify a download, use "hashwright verify".',
      isNamedAsArchive(path) ? 'To check the files inside it, use --unpack.' : undefined,
    );
  return kind === 'folder' ? suggestChecksumFiles(disk, path) : undefined;
}

export async function throwIfFolder(disk: Disk, path: string): Promise<void> {
  if ((await statIfPresent(disk, path))?.kind === 'folder')
    throw new Error(joinNotes(`${displayPath(disk, path)}: This is a folder.`, await suggestChecksumFiles(disk, path)));
}

async function suggestChecksumFiles(disk: Disk, folder: string): Promise<string | undefined> {
  const lists = (await checksumFilesIn(disk, folder)).map((list) => displayPath(disk, list));
  return lists.length > 0 ? `Specify a checksum file in it: ${firstFew(lists)}` : undefined;
}

function displayPath(disk: Disk, path: string): string {
  return relativeName(disk.path, process.cwd(), path) || '.';
}
