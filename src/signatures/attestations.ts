// Finds the attestations in a folder. Their names need not say which files they are about, so they are recognized by
// their content.
import { filterAsync, unique } from '../common/collections';
import { isCancellation } from '../common/errors';
import { statIfPresent, type Disk } from '../engine/disk/disk';
import { foldedPathKey } from '../engine/disk/same-file';
import { subjectOfSignature, type SignatureCandidate } from './beside';
import { readSignatureBytes, SignatureError, startsAsSigstoreJson, decodeNormalizedText } from './content';
import type { SignedSubject } from './schemes/sigstore/statement';
import { isNamedAfter, mayHoldAttestations } from './sigstore-files';

const MAX_LIKELY_FILES = 64;
/**
 * A folder with more JSON files than this is taken to hold data. There, only files that are named like attestations are
 * read.
 */
const MAX_UNLIKELY_FILES = 32;
const MAX_UNLIKELY_SIZE = 256 << 10;
/** A certificate and a signature cannot fit in fewer bytes. */
const MIN_ATTESTATION_SIZE = 300;

export interface AttestationFile {
  readonly path: string;
  /** Empty if the attestation is malformed, or signs only a hash. */
  readonly subjects: readonly Pick<SignedSubject, 'fileNames' | 'path'>[];
}

/** The files that a signature is about. */
export interface SignedFiles {
  readonly paths: readonly string[];
  /** The file that the signature is named after, if any. The other files are subjects of an attestation. */
  readonly namesake?: string | undefined;
  /** The names of an attestation's subjects that were not found. */
  readonly absent: readonly string[];
}

/** What one listing of a folder shows. */
export interface FolderScan {
  readonly attestations: readonly AttestationFile[];
  /** If this is false, there is no need to look for signature files by name. */
  readonly mayHaveSignatures: boolean;
}

export type FolderScanner = (folder: string) => Promise<FolderScan>;

/**
 * A cache, because an open checksum file is checked again at every change, and the status bar checks each file that is
 * opened.
 */
const cache = new Map<string, { stamp: string; file: AttestationFile | undefined }>();

export async function scanFolder(disk: Disk, folder: string): Promise<FolderScan> {
  const names = await disk.list(folder).catch(fallBackTo([]));
  // A folder that cannot be listed may still let its files be opened.
  const mayHaveSignatures = names.length === 0 || names.some((name) => subjectOfSignature(name) !== undefined);
  return { attestations: await attestationsAmong(disk, folder, names), mayHaveSignatures };
}

export async function attestationsAmong(
  disk: Disk,
  folder: string,
  all: readonly string[],
): Promise<AttestationFile[]> {
  const likely: string[] = [];
  const unlikely: string[] = [];
  for (const name of all) {
    const chance = mayHoldAttestations(name);
    if (chance === 'likely') likely.push(name);
    if (chance === 'possibly') unlikely.push(name);
  }
  if (likely.length > MAX_LIKELY_FILES) {
    // Those that are named after a file in this folder go last, because they are found by their names anyway.
    const present = new Set(all);
    const hasOwner = (name: string): number => Number(present.has(subjectOfSignature(name) ?? ''));
    likely.sort((a, b) => hasOwner(a) - hasOwner(b));
  }
  // In an archive, each further read may mean unpacking it again.
  const readsUnlikely = unlikely.length <= MAX_UNLIKELY_FILES && !disk.expectReads;
  const files = await Promise.all(
    [...likely.slice(0, MAX_LIKELY_FILES), ...(readsUnlikely ? unlikely : [])]
      .sort()
      .map((name) => readAttestation(disk, disk.path.join(folder, name)).catch(fallBackTo(undefined))),
  );
  return files.filter((file) => file !== undefined);
}

/** Returns `undefined` if the file is not one of Sigstore's. */
export async function readAttestation(disk: Disk, path: string): Promise<AttestationFile | undefined> {
  const { kind, size, stamp, isSettled, mayBePlaceholder } = await disk.stat(path);
  const isLikely = mayHoldAttestations(disk.path.basename(path)) === 'likely';
  if (kind !== 'file' || size < MIN_ATTESTATION_SIZE || (!isLikely && (size > MAX_UNLIKELY_SIZE || mayBePlaceholder)))
    return undefined;
  const known = cache.get(path);
  if (known?.stamp === stamp) return known.file;
  const file = (await startsAsSigstoreJson(disk, path)) ? { path, subjects: await subjectsOf(disk, path) } : undefined;
  if (cache.size > 4 * MAX_LIKELY_FILES) cache.clear();
  if (isSettled) cache.set(path, { stamp, file });
  return file;
}

/**
 * Returns the attestations that may be about the file. With `searchesByHash`, that includes those that do not name it,
 * because it may have been renamed.
 */
export function attestationCandidates(
  disk: Disk,
  attestations: readonly AttestationFile[],
  path: string,
  searchesByHash: boolean,
): SignatureCandidate[] {
  const name = disk.path.basename(path);
  const folded = foldedPathKey(name);
  return attestations.flatMap(({ path: own, subjects }): SignatureCandidate[] => {
    if (own === path) return [];
    if (isNamedAfter(disk.path.basename(own), name)) return [{ path: own, pairing: 'beside' }];
    if (subjects.some(({ fileNames }) => fileNames.some((other) => foldedPathKey(other) === folded)))
      return [{ path: own, pairing: 'subjectName' }];
    return searchesByHash ? [{ path: own, pairing: 'subjectHash' }] : [];
  });
}

/** Returns the paths of the files in `names` that an attestation is about, judging by name alone. */
export function subjectsAmong(disk: Disk, attestation: AttestationFile, names: Iterable<string>): string[] {
  const folder = disk.path.dirname(attestation.path);
  const own = disk.path.basename(attestation.path);
  const subjects = new Set(attestation.subjects.flatMap(({ fileNames }) => fileNames.map(foldedPathKey)));
  return [...names]
    .filter((name) => name !== own && (subjects.has(foldedPathKey(name)) || isNamedAfter(own, name)))
    .map((name) => disk.path.join(folder, name));
}

/**
 * Like `subjectsAmong`, for an attestation that the user specified. It also follows the subjects' paths into
 * subfolders.
 */
export async function locateSubjects(disk: Disk, attestation: AttestationFile): Promise<SignedFiles> {
  const folder = disk.path.dirname(attestation.path);
  const isFile = async (path: string): Promise<boolean> => (await statIfPresent(disk, path))?.kind === 'file';
  const paths: string[] = [];
  const others: AttestationFile['subjects'][number][] = [];
  for (const subject of attestation.subjects) {
    const inSubfolder = subject.path === undefined ? undefined : disk.path.join(folder, subject.path);
    if (inSubfolder !== undefined && (await isFile(inSubfolder))) paths.push(inSubfolder);
    else others.push(subject);
  }
  const names = await disk.list(folder).catch(fallBackTo([]));
  const beside = await filterAsync(subjectsAmong(disk, { ...attestation, subjects: others }, names), isFile);
  paths.push(...beside);
  const namesBeside = new Set(beside.map((path) => foldedPathKey(disk.path.basename(path))));
  const absent = others
    .filter(({ fileNames }) => !fileNames.some((name) => namesBeside.has(foldedPathKey(name))))
    .map(({ path, fileNames }) => path ?? fileNames[0] ?? '');
  return { paths: unique(paths).sort(), absent: unique(absent) };
}

async function subjectsOf(disk: Disk, path: string): Promise<AttestationFile['subjects']> {
  const { subjectsIn } = await import('./schemes/sigstore');
  try {
    return subjectsIn(decodeNormalizedText(await readSignatureBytes(disk, path)));
  } catch (error) {
    // The signature check itself reports what is wrong with the file.
    if (error instanceof SignatureError) return [];
    throw error;
  }
}

function fallBackTo<T>(nothing: T): (error: unknown) => T {
  return (error) => {
    if (isCancellation(error)) throw error;
    return nothing;
  };
}
