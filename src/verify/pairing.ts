// Which entries of the checksum files beside a file are about that file, also if it no longer has their name.
import { t } from '@vscode/l10n';
import { isFreeForm } from '../checksums/discovery/content';
import { downloadOf } from '../checksums/embedded/entries';
import { keepsNames } from '../checksums/finding/base';
import { slashed } from '../checksums/finding/folders';
import { describeOtherForm, differInCompression, isSurelyRenamed } from '../checksums/finding/renaming';
import { isAboutOtherFiles, subjectOfFileName } from '../checksums/reading/file-name';
import type { Entry } from '../checksums/reading/entry';
import { lastPart } from '../checksums/reading/looks';
import { filterInTurn, groupBy, unique } from '../common/collections';
import type { HashedFile } from '../engine/results';
import type { Pairing } from './evidence';
import { isExpectedToList, type FoundChecksumFile } from './discovery';

export interface Paired {
  readonly sibling: FoundChecksumFile;
  readonly pairing: Pairing;
  readonly entries: readonly Entry[];
  readonly notes: readonly string[];
  /** The entries are about the file's unpacked content. */
  readonly isUnpacked?: boolean;
}

/** If a signature is required, no unsigned checksum file may keep another from being used, so each is paired by itself. */
export async function pairByName(
  siblings: readonly FoundChecksumFile[],
  fileName: string,
  requiresSignature: boolean,
): Promise<Paired[]> {
  const isNameListed = !requiresSignature && siblings.some(({ entries }) => entries.length > 0);
  const paired: Paired[] = [];
  for (const sibling of siblings) {
    const { entries, notes } = sibling;
    let own: Paired | undefined;
    if (entries.length > 0) own = { sibling, pairing: pairingByName(sibling), entries, notes };
    else if (sibling.location !== 'elsewhere')
      own = (await asRenamed(sibling, fileName, isNameListed)) ?? (await asSubject(sibling, fileName));
    own ??= await asUnpacked(sibling, isNameListed);
    if (own) paired.push(own);
  }
  return paired;
}

function pairingByName({ isFoundByContent, list, finder }: FoundChecksumFile): Pairing {
  if (isFoundByContent && isFreeForm(list)) return 'mention';
  const isGuess =
    finder.base.flat !== undefined || (isFoundByContent && !keepsNames(finder.folders.disk.path, finder.base));
  return isGuess ? 'similarName' : 'name';
}

/** Pairs `setup (1).exe` with the entry for `setup.exe`, whatever has that name now. */
async function asRenamed(
  sibling: FoundChecksumFile,
  fileName: string,
  isNameListed: boolean,
): Promise<Paired | undefined> {
  // Of `win/setup.exe` and `mac/setup.exe`, nothing says which this was.
  const [name, rival] = sibling.finder.absence.downloadNames.renamedTo(fileName);
  if (name === undefined || rival !== undefined) return undefined;
  const entries = entriesNamed(sibling, name);
  const isSure = isSurelyRenamed(fileName);
  // If another checksum file has this very name, it is a file in its own right, unless the original is missing too.
  if (entries.length === 0 || (isNameListed && (!isSure || (await isHere(sibling, entries))))) return undefined;
  const note = t(
    'The checksum file has no entry for this name, so the one for {0} was used, as if a browser had renamed it.',
    lastPart(name),
  );
  return { sibling, pairing: isSure ? 'browserName' : 'similarName', entries, notes: [note] };
}

/** Pairs `x.img.gz` with the entry for `x.img`. If that file is here too, the entry is its own, so this is only a guess. */
async function asUnpacked(sibling: FoundChecksumFile, isNameListed: boolean): Promise<Paired | undefined> {
  const { contentEntries: entries, notes } = sibling;
  const isGuess = await isHere(sibling, entries);
  if (entries.length === 0 || (isNameListed && isGuess)) return undefined;
  return { sibling, pairing: isGuess ? 'similarName' : pairingByName(sibling), entries, notes, isUnpacked: true };
}

/** Pairs `tool.zip` with the only entry of `tool.zip.sha256`, if that names a file that is not here. */
async function asSubject(sibling: FoundChecksumFile, fileName: string): Promise<Paired | undefined> {
  const [name, other] = unique(sibling.list.entries.names());
  if (name === undefined || other !== undefined || subjectOfFileName(lastPart(sibling.path)) !== fileName)
    return undefined;
  const entries = entriesNamed(sibling, name);
  if (entries.length === 0 || differInCompression(lastPart(name), fileName) || (await isHere(sibling, entries)))
    return undefined;
  const note = t('The checksum file is named after this file, but lists it as {0}.', name);
  return { sibling, pairing: 'similarName', entries, notes: [note] };
}

/**
 * The entries, by name, that have the file's name in another folder, and whose own files are not here. If the user chose
 * the checksum file, they are those whose names end most like the file's path, wherever their own files are.
 */
export async function namesakesOf(sibling: FoundChecksumFile, path: string): Promise<Entry[][]> {
  const names = new Set(sibling.location === 'elsewhere' ? [] : namesakesIn(sibling, lastPart(path)));
  const local =
    names.size === 0 ? [] : sibling.list.entries.filter(({ name, extras }) => names.has(name) && !extras?.pin?.skip);
  const byName = groupBy(local, ({ name }) => name);
  if (byName.size === 0) return [...groupBy(downloadsNamed(sibling, lastPart(path)), ({ name }) => name).values()];
  if (sibling.location === 'chosen') {
    const most = [...byName.keys()].reduce((most, name) => Math.max(most, countSharedEnd(name, path)), 0);
    return [...byName].filter(([name]) => countSharedEnd(name, path) === most).map(([, entries]) => entries);
  }
  return filterInTurn(
    byName.values(),
    async (entries) => /[\\/]/.test(entries[0]?.name ?? '') && !(await isHere(sibling, entries)),
  );
}

/** The entries of a manifest for an address that gives a download this name. A page's addresses are no downloads. */
function downloadsNamed({ list, location }: FoundChecksumFile, fileName: string): Entry[] {
  if (location === 'elsewhere' || !list.embedding || !list.isDocument || list.embedding.isSource) return [];
  return list.entries
    .filter(({ name, extras }) => extras?.pin?.skip?.kind === 'remote' && downloadOf(name) === fileName)
    .map((entry) => ({ ...entry, extras: { size: entry.extras?.size, ifDiffers: entry.extras?.ifDiffers } }));
}

/** How many parts two paths have in common at their ends. */
function countSharedEnd(first: string, second: string): number {
  const parts = slashed(first).split('/').reverse();
  const others = slashed(second).split('/').reverse();
  const index = parts.findIndex((part, at) => part !== others[at]);
  return index < 0 ? parts.length : index;
}

/** The hashes that a checksum file gives without a name, grouped by file. */
export function unnamedIn({ list, location }: FoundChecksumFile): (readonly Entry[])[] {
  if (location === 'elsewhere') return [];
  const strays = list.embedding ? list.entries.filter(({ extras }) => extras?.pin?.skip?.kind === 'unnamed') : [];
  return [...(list.unnamed ?? []), ...strays.map((entry) => [{ ...entry, extras: undefined }])];
}

function asUnnamed(
  sibling: FoundChecksumFile,
  group: readonly Entry[],
  name: string,
  pairing: Pairing,
  note: string,
): Paired {
  return { sibling, pairing, entries: group.map((entry) => ({ ...entry, name })), notes: [note] };
}

/** A checksum file with the hashes of one file, and no name, is about the file that the user says, or the only one here. */
export async function pairAsOnlyFile(sibling: FoundChecksumFile, fileName: string): Promise<Paired[]> {
  const [group, other] = unnamedIn(sibling);
  const hasNames = sibling.list.entries.hasKind(({ extras }) => extras?.pin?.skip?.kind !== 'unnamed');
  if (!group?.length || other || hasNames || !isExpectedToList(sibling)) return [];
  const { folders, base } = sibling.finder;
  const rivals = (await folders.namesIn(base.folder)).filter(
    (name) => name !== fileName && !isAboutOtherFiles(name) && !/^(?:\.|readme|licen[cs]e)/i.test(name),
  );
  if (sibling.location !== 'chosen' && rivals.length > 0) return [];
  const note = t('The checksum file does not name the file that its hash is of, so it was taken to be this one.');
  return [asUnnamed(sibling, group, fileName, 'similarName', note)];
}

export function listedAsNote(name: string): string {
  return t('The checksum file has no entry for this name, but this is the file that it lists as {0}.', name);
}

export function noMatchNote({ path }: FoundChecksumFile, name: string): string {
  return t('{0} lists {1}, but this file does not match that entry.', lastPart(path), name);
}

/** The algorithms by which a file can be recognised. A hash that anyone can forge does not count. */
export function algorithmsForContent(siblings: readonly FoundChecksumFile[]): string[] {
  const entries = siblings.flatMap((sibling) => [...namedIn(sibling), ...unnamedIn(sibling).flat()]);
  return unique(entries.filter(isStrong).map(({ algorithm }) => algorithm.id));
}

/** The entries that a file of another name may turn out to be. */
function namedIn({ list, location, isFoundByContent }: FoundChecksumFile): Entry[] {
  if (location === 'elsewhere' || (isFoundByContent && list.embedding?.needsAll)) return [];
  return list.entries.filter(({ extras }) => !extras?.pin?.skip);
}

/**
 * Pairs a file with an entry that has its hash. If any entry has the file's name, in whichever folder, only such an entry
 * will do: the debug build must not pass under the name of the release build.
 */
export function pairByContent(siblings: readonly FoundChecksumFile[], file: HashedFile, fileName: string): Paired[] {
  const nearby = siblings.filter(({ location }) => location !== 'elsewhere');
  const namesakes = new Set(nearby.flatMap((sibling) => namesakesIn(sibling, fileName)));
  const hasItsHash = (entry: Entry): boolean => isStrong(entry) && file.digests[entry.algorithm.id] === entry.expected;
  // Every empty file is like every other.
  return (file.size === 0 ? [] : nearby).flatMap((sibling): Paired | Paired[] => {
    const found = namedIn(sibling).find(
      (entry) => hasItsHash(entry) && (namesakes.size === 0 || namesakes.has(entry.name)),
    );
    const group = found || namesakes.size > 0 ? undefined : unnamedIn(sibling).find((own) => own.some(hasItsHash));
    if (group)
      return asUnnamed(sibling, group, fileName, 'content', t('The checksum file has its hash, but no name for it.'));
    if (!found) return [];
    return {
      sibling,
      pairing: 'content',
      entries: entriesNamed(sibling, found.name),
      notes: [listedAsNote(found.name)],
    };
  });
}

/** For a file that could not be paired: the entries that a user may have expected it to be checked against. */
export function notesOnNearMisses(siblings: readonly FoundChecksumFile[], fileName: string): string[] {
  return siblings.flatMap((sibling) => {
    if (sibling.location === 'elsewhere') return [];
    const [namesake] = namesakesIn(sibling, fileName);
    if (namesake !== undefined) return noMatchNote(sibling, namesake);
    if (isExpectedToList(sibling) && unnamedIn(sibling).length > 0)
      return t('{0} has a hash without a name, which this file does not match.', lastPart(sibling.path));
    const entry = sibling.list.entries.find(({ name }) => differInCompression(lastPart(name), fileName));
    return entry ? describeOtherForm(fileName, entry.name) : [];
  });
}

function namesakesIn({ finder }: FoundChecksumFile, fileName: string): string[] {
  return [...finder.absence.downloadNames.endingIn(fileName), ...finder.absence.downloadNames.renamedTo(fileName)];
}

function entriesNamed({ list }: FoundChecksumFile, name: string): Entry[] {
  return list.entries.filter((entry) => entry.name === name && !entry.extras?.pin?.skip);
}

export async function isHere({ finder }: FoundChecksumFile, [entry]: readonly Entry[]): Promise<boolean> {
  return entry !== undefined && (await finder.find(entry)).kind === 'found';
}

function isStrong({ algorithm }: Entry): boolean {
  return algorithm.strength !== 'none';
}
