// Pairs a file with its entries in the checksum files that were found for it, even if the file has been renamed.
import { t } from '@vscode/l10n';
import { isFreeForm } from '../checksums/discovery/content';
import { downloadNameOf } from '../checksums/embedded/entries';
import { preservesNames } from '../checksums/finding/base';
import { toForwardSlashes } from '../checksums/finding/folders';
import { describeOtherForm, differInCompression, isSurelyRenamed } from '../checksums/finding/renaming';
import { isChecksumOrSignatureName, subjectOfFileName } from '../checksums/reading/file-name';
import type { Entry } from '../checksums/reading/entry';
import { lastPart } from '../checksums/reading/heuristics';
import { filterAsync, groupBy, unique } from '../common/collections';
import type { HashedFile } from '../engine/results';
import type { PairingMethod } from './evidence';
import { isExpectedToList, type FoundChecksumFile } from './discovery';

export interface PairedEntries {
  readonly sibling: FoundChecksumFile;
  readonly pairing: PairingMethod;
  readonly entries: readonly Entry[];
  readonly notes: readonly string[];
  /** True if the entries are for the file's uncompressed content. */
  readonly isUnpacked?: boolean;
}

/**
 * Pairs the file with entries by its name. If a signature is required, each checksum file is paired independently, so
 * that an unsigned one cannot stop another from being used.
 */
export async function pairByName(
  siblings: readonly FoundChecksumFile[],
  fileName: string,
  requiresSignature: boolean,
): Promise<PairedEntries[]> {
  const isNameListed = !requiresSignature && siblings.some(({ entries }) => entries.length > 0);
  const paired: PairedEntries[] = [];
  for (const sibling of siblings) {
    const { entries, notes } = sibling;
    let own: PairedEntries | undefined;
    if (entries.length > 0) own = { sibling, pairing: pairingByName(sibling), entries, notes };
    else if (sibling.location !== 'elsewhere')
      own = (await pairAsRenamed(sibling, fileName, isNameListed)) ?? (await pairAsSubject(sibling, fileName));
    own ??= await pairAsUnpacked(sibling, isNameListed);
    if (own) paired.push(own);
  }
  return paired;
}

function pairingByName({ isFoundByContent, list, finder }: FoundChecksumFile): PairingMethod {
  if (isFoundByContent && isFreeForm(list)) return 'mention';
  const isGuess =
    finder.base.flat !== undefined || (isFoundByContent && !preservesNames(finder.folders.disk.path, finder.base));
  return isGuess ? 'similarName' : 'name';
}

/** Pairs `setup (1).exe` with the entry for `setup.exe`, even if another file has that name now. */
async function pairAsRenamed(
  sibling: FoundChecksumFile,
  fileName: string,
  isNameListed: boolean,
): Promise<PairedEntries | undefined> {
  // Give up if several entries fit, such as `win/setup.exe` and `mac/setup.exe`, because nothing shows which one is
  // right.
  const [name, secondName] = sibling.finder.missingFiles.downloadNames.renamedTo(fileName);
  if (name === undefined || secondName !== undefined) return undefined;
  const entries = entriesNamed(sibling, name);
  const isSure = isSurelyRenamed(fileName);
  // If another checksum file lists this exact name, the file is not a renamed download, unless the original is missing
  // too.
  if (entries.length === 0 || (isNameListed && (!isSure || (await entryFileExists(sibling, entries)))))
    return undefined;
  const note = t(
    'This file name is not listed, so the file was checked against the entry for {0}. Your browser probably renamed it.',
    lastPart(name),
  );
  return { sibling, pairing: isSure ? 'browserName' : 'similarName', entries, notes: [note] };
}

/**
 * Pairs `x.img.gz` with the entry for `x.img`. If `x.img` exists too, the entry belongs to it, so the pairing is only a
 * guess.
 */
async function pairAsUnpacked(sibling: FoundChecksumFile, isNameListed: boolean): Promise<PairedEntries | undefined> {
  const { contentEntries: entries, notes } = sibling;
  const isGuess = await entryFileExists(sibling, entries);
  if (entries.length === 0 || (isNameListed && isGuess)) return undefined;
  return { sibling, pairing: isGuess ? 'similarName' : pairingByName(sibling), entries, notes, isUnpacked: true };
}

/** Pairs `tool.zip` with the only entry of `tool.zip.sha256`, if that entry names a missing file. */
async function pairAsSubject(sibling: FoundChecksumFile, fileName: string): Promise<PairedEntries | undefined> {
  const [name, other] = unique(sibling.list.entries.names());
  if (name === undefined || other !== undefined || subjectOfFileName(lastPart(sibling.path)) !== fileName)
    return undefined;
  const entries = entriesNamed(sibling, name);
  if (
    entries.length === 0 ||
    differInCompression(lastPart(name), fileName) ||
    (await entryFileExists(sibling, entries))
  )
    return undefined;
  const note = t('The checksum file is named after this file, but lists it under the name {0}.', name);
  return { sibling, pairing: 'similarName', entries, notes: [note] };
}

/**
 * Returns the entries that have the file's name in another folder and whose own files are missing, grouped by name. If
 * the user chose the checksum file, it returns the entries whose names share the most trailing segments with `path`,
 * whether or not their files exist.
 */
export async function findSameNameEntries(sibling: FoundChecksumFile, path: string): Promise<Entry[][]> {
  const names = new Set(sibling.location === 'elsewhere' ? [] : matchingListedNames(sibling, lastPart(path)));
  const local =
    names.size === 0 ? [] : sibling.list.entries.filter(({ name, extras }) => names.has(name) && !extras?.pin?.skip);
  const byName = groupBy(local, ({ name }) => name);
  if (byName.size === 0) return [...groupBy(downloadsNamed(sibling, lastPart(path)), ({ name }) => name).values()];
  if (sibling.location === 'chosen') {
    const most = [...byName.keys()].reduce((most, name) => Math.max(most, countSharedTrailingSegments(name, path)), 0);
    return [...byName]
      .filter(([name]) => countSharedTrailingSegments(name, path) === most)
      .map(([, entries]) => entries);
  }
  return filterAsync(
    byName.values(),
    async (entries) => /[\\/]/.test(entries[0]?.name ?? '') && !(await entryFileExists(sibling, entries)),
  );
}

/**
 * Returns a manifest's entries for URLs that would be downloaded under `fileName`. The URLs in a web page are not
 * downloads.
 */
function downloadsNamed({ list, location }: FoundChecksumFile, fileName: string): Entry[] {
  if (location === 'elsewhere' || !list.embedding || !list.isDocument || list.embedding.isSource) return [];
  return list.entries
    .filter(({ name, extras }) => extras?.pin?.skip?.kind === 'remote' && downloadNameOf(name) === fileName)
    .map((entry) => ({ ...entry, extras: { size: entry.extras?.size, ifDiffers: entry.extras?.ifDiffers } }));
}

/** Counts the trailing segments that two paths have in common. */
function countSharedTrailingSegments(first: string, second: string): number {
  const parts = toForwardSlashes(first).split('/').reverse();
  const others = toForwardSlashes(second).split('/').reverse();
  const index = parts.findIndex((part, at) => part !== others[at]);
  return index < 0 ? parts.length : index;
}

/** Returns the hashes that a checksum file gives without a name, grouped by file. */
export function unnamedEntriesIn({ list, location }: FoundChecksumFile): (readonly Entry[])[] {
  if (location === 'elsewhere') return [];
  const strays = list.embedding ? list.entries.filter(({ extras }) => extras?.pin?.skip?.kind === 'unnamed') : [];
  return [...(list.unnamed ?? []), ...strays.map((entry) => [{ ...entry, extras: undefined }])];
}

function pairAsUnnamed(
  sibling: FoundChecksumFile,
  group: readonly Entry[],
  name: string,
  pairing: PairingMethod,
  note: string,
): PairedEntries {
  return { sibling, pairing, entries: group.map((entry) => ({ ...entry, name })), notes: [note] };
}

/**
 * Pairs the file with a checksum file that has the hashes of one file and no name. This applies if the user chose the
 * checksum file, or if the folder has no other file that it could be for.
 */
export async function pairAsOnlyFile(sibling: FoundChecksumFile, fileName: string): Promise<PairedEntries[]> {
  const [group, other] = unnamedEntriesIn(sibling);
  const hasNames = sibling.list.entries.someSegment(({ extras }) => extras?.pin?.skip?.kind !== 'unnamed');
  if (!group?.length || other || hasNames || !isExpectedToList(sibling)) return [];
  const { folders, base } = sibling.finder;
  const otherFiles = (await folders.namesIn(base.folder)).filter(
    (name) => name !== fileName && !isChecksumOrSignatureName(name) && !/^(?:\.|readme|licen[cs]e)/i.test(name),
  );
  if (sibling.location !== 'chosen' && otherFiles.length > 0) return [];
  const note = t('The checksum file has a hash but no file name, so this file was checked against that hash.');
  return [pairAsUnnamed(sibling, group, fileName, 'similarName', note)];
}

export function listedAsNote(name: string): string {
  return t('This file name is not listed, but the file matches the entry for {0}.', name);
}

export function noMatchNote({ path }: FoundChecksumFile, name: string): string {
  return t('{0} lists {1}, but this file does not match that entry.', lastPart(path), name);
}

/** Returns the algorithms to use for recognising a file by its content. Those that anyone can forge do not count. */
export function algorithmsForContent(siblings: readonly FoundChecksumFile[]): string[] {
  const entries = siblings.flatMap((sibling) => [...namedEntriesIn(sibling), ...unnamedEntriesIn(sibling).flat()]);
  return unique(entries.filter(isStrong).map(({ algorithm }) => algorithm.id));
}

/** Returns the named entries that a file with another name may be paired with by its content. */
function namedEntriesIn({ list, location, isFoundByContent }: FoundChecksumFile): Entry[] {
  if (location === 'elsewhere' || (isFoundByContent && list.embedding?.requiresAllFiles)) return [];
  return list.entries.filter(({ extras }) => !extras?.pin?.skip);
}

/**
 * Pairs a file with an entry that has its hash. If any entry has the file's name, in any folder, only such an entry is
 * accepted: the debug build must not pass under the name of the release build.
 */
export function pairByContent(
  siblings: readonly FoundChecksumFile[],
  file: HashedFile,
  fileName: string,
): PairedEntries[] {
  const nearby = siblings.filter(({ location }) => location !== 'elsewhere');
  const sameNames = new Set(nearby.flatMap((sibling) => matchingListedNames(sibling, fileName)));
  const hasItsHash = (entry: Entry): boolean => isStrong(entry) && file.digests[entry.algorithm.id] === entry.expected;
  // An empty file is never paired, because all empty files have the same hash.
  return (file.size === 0 ? [] : nearby).flatMap((sibling): PairedEntries | PairedEntries[] => {
    const found = namedEntriesIn(sibling).find(
      (entry) => hasItsHash(entry) && (sameNames.size === 0 || sameNames.has(entry.name)),
    );
    const group =
      found || sameNames.size > 0 ? undefined : unnamedEntriesIn(sibling).find((own) => own.some(hasItsHash));
    if (group)
      return pairAsUnnamed(
        sibling,
        group,
        fileName,
        'content',
        t('This file matches a hash in the checksum file. That hash has no file name next to it.'),
      );
    if (!found) return [];
    return {
      sibling,
      pairing: 'content',
      entries: entriesNamed(sibling, found.name),
      notes: [listedAsNote(found.name)],
    };
  });
}

/** Returns notes for a file that could not be paired, about the entries that the user may have expected to be used. */
export function notesOnNearMisses(siblings: readonly FoundChecksumFile[], fileName: string): string[] {
  return siblings.flatMap((sibling) => {
    if (sibling.location === 'elsewhere') return [];
    const [sameName] = matchingListedNames(sibling, fileName);
    if (sameName !== undefined) return noMatchNote(sibling, sameName);
    if (isExpectedToList(sibling) && unnamedEntriesIn(sibling).length > 0)
      return t('{0} has a hash without a file name, and this file does not match it.', lastPart(sibling.path));
    const entry = sibling.list.entries.find(({ name }) => differInCompression(lastPart(name), fileName));
    return entry ? describeOtherForm(fileName, entry.name) : [];
  });
}

function matchingListedNames({ finder }: FoundChecksumFile, fileName: string): string[] {
  return [
    ...finder.missingFiles.downloadNames.endingIn(fileName),
    ...finder.missingFiles.downloadNames.renamedTo(fileName),
  ];
}

function entriesNamed({ list }: FoundChecksumFile, name: string): Entry[] {
  return list.entries.filter((entry) => entry.name === name && !entry.extras?.pin?.skip);
}

export async function entryFileExists({ finder }: FoundChecksumFile, [entry]: readonly Entry[]): Promise<boolean> {
  return entry !== undefined && (await finder.find(entry)).kind === 'found';
}

function isStrong({ algorithm }: Entry): boolean {
  return algorithm.strength !== 'none';
}
