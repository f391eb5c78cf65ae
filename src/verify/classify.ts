// Decides which kind of target a file is: a checksum file, a signature, or a download.
import { filterAsync, groupBy, unique } from '../common/collections';
import { compressedNamesOf } from '../engine/compressed-names';
import { readAtMost, statIfPresent, type Disk } from '../engine/disk/disk';
import { locateSubjects, readAttestation, type AttestationFile, type SignedFiles } from '../signatures/attestations';
import { subjectOfSignature } from '../signatures/beside';
import { readSignatureBytes } from '../signatures/content';
import { mayHoldAttestations } from '../signatures/sigstore-files';
import { isNamedAsCompressedChecksumFile } from '../checksums/discovery/compressed';
import { isNamedAsChecksumFile, WGET_NUMBER } from '../checksums/discovery/names';
import { formatsFor, isNamedForDigests } from '../checksums/embedded';
import { maxSizeOf } from '../checksums/embedded/read';
import { contentNamesOf, isSurelyRenamed, namesBeforeRenaming } from '../checksums/finding/renaming';
import { loadChecksumBytes } from '../checksums/load';
import { isTextName, subjectOfFileName } from '../checksums/reading/file-name';
import { lastPart } from '../checksums/reading/heuristics';
import type { ChecksumList } from '../checksums/reading/list';

/** How many bytes are read to tell what kind of file it is. */
const HEAD_LENGTH = 1 << 20;
const EXTENSION = /\.(?:[a-z]\w*|7z)$/i;
const LIST_WORD = /sums|checksum|hashes|digests|manifest/i;
const DIGEST = /[0-9a-f]{31}/i;

/** Returns the file that `path` signs, if `path` is named like a signature and does not contain checksums itself. */
async function signedBy(disk: Disk, path: string): Promise<string | undefined> {
  const stem = subjectOfSignature(path);
  if (stem === undefined) return undefined;
  const isFile = async (path: string): Promise<boolean> => (await statIfPresent(disk, path))?.kind === 'file';
  const [subject] = await filterAsync([stem, `${stem}.txt`, ...compressedNamesOf(stem)], isFile);
  if (subject === undefined) return undefined;
  const { readSignature } = await import('../signatures/schemes');
  const signature = await readSignatureBytes(disk, path)
    .then(readSignature)
    .catch(() => undefined);
  const isDetached = signature ? !signature.embedded : (await parseHead(disk, path))?.entries.length === 0;
  return isDetached ? subject : undefined;
}

/**
 * Returns the files that `path` signs: the file that it is named after or, for an attestation, its subjects. Returns
 * `undefined` if `path` is not a signature.
 */
export async function filesSignedBy(disk: Disk, path: string): Promise<SignedFiles | undefined> {
  const namesake = await signedBy(disk, path);
  const attestation = await attestationAt(disk, path);
  const subjects =
    attestation && (await withStandIns(disk, disk.path.dirname(path), await locateSubjects(disk, attestation)));
  if (namesake === undefined) return subjects;
  return { paths: unique([namesake, ...(subjects?.paths ?? [])]), namesake, absent: subjects?.absent ?? [] };
}

/**
 * Replaces each absent subject with the files that are that file, compressed or renamed by a download. They are looked
 * for in `folder`, and in the subject's own folder under it.
 */
async function withStandIns(disk: Disk, folder: string, { paths, absent }: SignedFiles): Promise<SignedFiles> {
  const found = new Set(paths);
  const replaced = new Set<string>();
  const byFolder = groupBy(absent, (subject) => disk.path.dirname(disk.path.join(folder, subject)));
  if (absent.length > 0) byFolder.set(folder, [...absent]);
  for (const [own, candidates] of byFolder)
    for (const name of await disk.list(own).catch(() => [])) {
      const isRenamed = isSurelyRenamed(name) || WGET_NUMBER.test(name);
      const originals = [...(isRenamed ? namesBeforeRenaming(name) : []), ...contentNamesOf(name)];
      const subjects =
        originals.length === 0 ? [] : candidates.filter((subject) => originals.includes(lastPart(subject)));
      const path = disk.path.join(own, name);
      if (subjects.length === 0 || found.has(path) || (await statIfPresent(disk, path))?.kind !== 'file') continue;
      found.add(path);
      for (const subject of subjects) replaced.add(subject);
    }
  return { paths: [...found].sort(), absent: absent.filter((subject) => !replaced.has(subject)) };
}

/** Checks whether `filesSignedBy` would have a result, without searching for an attestation's subjects. */
export async function isSignatureFile(disk: Disk, path: string): Promise<boolean> {
  return (await signedBy(disk, path)) !== undefined || (await attestationAt(disk, path)) !== undefined;
}

async function attestationAt(disk: Disk, path: string): Promise<AttestationFile | undefined> {
  if (mayHoldAttestations(disk.path.basename(path)) === undefined) return undefined;
  return readAttestation(disk, path).catch(() => undefined);
}

/**
 * Checks whether a signed file should be verified by its signature alone. For a checksum file, that would leave the
 * listed files unchecked. The file's name counts more than its content, because an attacker who replaces a checksum
 * file with another file that the publisher signed cannot change the name that the user gives. `wantsOwnSignature` means that the
 * user asked for this file's own signature.
 */
export async function isDownload(disk: Disk, path: string, wantsOwnSignature: boolean): Promise<boolean> {
  const name = disk.path.basename(path);
  const formats = formatsFor(disk.path, path);
  const head = await parseHead(disk, path);
  if (!head || isNamedForDigests(disk.path, path) || (!wantsOwnSignature && formats.length > 0)) return false;
  if (isNamedAsCompressedChecksumFile(disk.path, path)) return false;
  const isBinary = head.lines.length === 0;
  const hasOwnType =
    EXTENSION.test(name) && !isTextName(name) && formats.length === 0 && subjectOfFileName(name) === undefined;
  if (hasOwnType && isBinary) return true;
  if (isNamedAsChecksumFile(disk.path, path)) return false;
  // A file that contains a hash may still be a download: a script, for example, may mention one.
  if (head.entries.length > 0) return wantsOwnSignature && hasOwnType && head.format === 'text';
  if (wantsOwnSignature) return true;
  return (
    !LIST_WORD.test(name) &&
    (isBinary ? !isTextName(name) : hasOwnType && !head.lines.some((line) => DIGEST.test(line)))
  );
}

/** Checks whether a file starts like one with an embedded signature. */
export async function mayHaveEmbeddedSignature(disk: Disk, path: string): Promise<boolean> {
  const head = (await readAtMost(disk.read(path), 0)).subarray(0, 4096);
  return /^(?:-----BEGIN PGP SIGNED|untrusted comment:)/m.test(new TextDecoder().decode(head));
}

async function parseHead(disk: Disk, path: string): Promise<ChecksumList | undefined> {
  // Formats with embedded hashes are read whole: a page's first hash may be anywhere, and truncated JSON cannot be
  // parsed.
  const length = Math.max(HEAD_LENGTH, ...formatsFor(disk.path, path).map((format) => maxSizeOf(format) + 1));
  const bytes = await readAtMost(disk.read(path), length).catch(() => undefined);
  return bytes && loadChecksumBytes(disk, [bytes.subarray(0, length)], { path, folder: disk.path.dirname(path) });
}
