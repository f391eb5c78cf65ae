// One checksum file or store, read for what it says about one file.
import { t } from '@vscode/l10n';
import { withDoubts } from '../../checksums/discovery/content';
import { isSurelyChecksumFile } from '../../checksums/discovery/names';
import { UPDATE_INFO } from '../../checksums/embedded/formats/electron';
import { Finder } from '../../checksums/finding/finder';
import { contentNamesOf } from '../../checksums/finding/renaming';
import { chunksOfList, loadChecksumBytes } from '../../checksums/load';
import type { Entry } from '../../checksums/reading/entry';
import type { ChecksumList } from '../../checksums/reading/list';
import { Pacer } from '../../common/pace';
import { DiskError } from '../../engine/disk/disk';
import type { FileState } from '../../engine/results';
import { unsigned } from '../../signatures/request';
import type { Signature } from '../../signatures/signature';
import { isSignatureFile } from '../classify';
import { signatureRequest, type Host, type Policy, type Sink } from '../request';
import { SignedBytes } from '../signed/signed-bytes';
import { baseOfDiscovered } from './copies';

const LARGEST_WHEN_AUTOMATIC = 16 << 20;

/** How a checksum file came to be read. */
export interface Origin {
  /** `chosen` by the user, `beside` the file, or `elsewhere`: in a parent folder or a subfolder, or a store. */
  readonly location: 'chosen' | 'beside' | 'elsewhere';
  /** Its name does not say that it is a checksum file. */
  readonly isFoundByContent?: boolean;
  /** It is named after another file that is here, as `b.zip.sha256` is. */
  readonly isForOtherFile?: boolean;
  /** The signature file that the user named is this checksum file's. */
  readonly hasNamedSignature?: boolean;
}

export interface FoundChecksumFile extends Origin {
  readonly path: string;
  readonly list: ChecksumList;
  readonly finder: Finder;
  /** The entries whose names lead to the file, as they do when the whole checksum file is verified. */
  readonly entries: readonly Entry[];
  /** If the file is compressed: the entries that name its unpacked form. */
  readonly contentEntries: readonly Entry[];
  /** How a name was read leniently in order to lead there. */
  readonly notes: readonly string[];
  readonly signature: () => Promise<Signature>;
}

export interface Search {
  readonly host: Host;
  readonly file: string;
  readonly policy: Policy;
  readonly sink: Sink;
  /** Gets the state of each file that is read. */
  readonly dependencies: FileState[];
}

/** Whether it should have listed the file if it is about the file at all, so that any damage to it is a reason for doubt. */
export function isExpectedToList({ location, isFoundByContent, isForOtherFile }: Origin): boolean {
  return location !== 'elsewhere' && !isFoundByContent && !isForOtherFile;
}

/** Returns `undefined` if it turns out to be no checksum file. Throws a `DiskError` if it is one that cannot be read. */
export async function readChecksumFile(
  { host, file, policy, sink, dependencies }: Search,
  path: string,
  origin: Origin,
  root: string | undefined,
): Promise<FoundChecksumFile | undefined> {
  const { disk } = host;
  const name = disk.path.basename(path);
  const isChosen = origin.location === 'chosen';
  const isSure = isChosen || isSurelyChecksumFile(name, (subject) => subject === disk.path.basename(file));
  const { kind, size } = await disk.stat(path);
  if (kind === 'folder' && !isChosen && !(isSure && /\dSUMS$|\./.test(name))) return undefined;
  // `SHA256SUMS.gpg` is named like a checksum file too.
  if (!isChosen && (await isSignatureFile(disk, path))) return undefined;
  if (policy.isAutomatic && size > LARGEST_WHEN_AUTOMATIC)
    throw new DiskError('overBudget', t('Too much to read without being asked.'));

  const state = await host.observe?.(path);
  if (state && !origin.isFoundByContent) dependencies.push(state);
  const isUninvited = !isChosen && UPDATE_INFO.test(name);
  const where = { folder: disk.path.dirname(path), path, root, signal: sink.signal, isUninvited };
  const own = { ...policy, signatureFile: origin.hasNamedSignature ? policy.signatureFile : undefined };
  const bytes = new SignedBytes(disk, where, { ...signatureRequest(host, own, sink), onProgress: undefined });
  const loaded = await loadChecksumBytes(disk, bytes.keep(chunksOfList(disk, path)), where);
  const [problem] = loaded.problems;
  // A script may be called `update-checksums`.
  const isScript = loaded.lines.at(0)?.startsWith('#!') === true;
  const mustHaveEntries = isSure && !isScript && origin.location !== 'elsewhere' && !origin.isFoundByContent;
  const isUnusable = mustHaveEntries
    ? loaded.entries.length === 0
    : loaded.failure === 'unreadable' && !origin.isFoundByContent;
  if (isUnusable && problem && problem.line === undefined) throw new DiskError('io', problem.message);

  const list = origin.isFoundByContent ? withDoubts(loaded) : loaded;
  if (state && origin.isFoundByContent && list.entries.length + list.problems.length > 0) dependencies.push(state);
  const finder = await Finder.open(disk, list, where, isChosen ? undefined : await baseOfDiscovered(disk, list, where));
  const signature = (): Promise<Signature> => bytes.signatureOf(host, loaded);
  const ofFile = await entriesFor(file, list, finder, sink);
  const contentEntries = ofFile.entries.length > 0 ? [] : await entriesForContent(file, list, finder, sink);
  return { ...origin, path, list, finder, ...ofFile, contentEntries, signature };
}

/** Returns `undefined` if the store does not hold the file. */
export async function readStore(
  { host, file, policy, sink, dependencies }: Search,
  path: string,
  store: ChecksumList,
): Promise<FoundChecksumFile | undefined> {
  const finder = await Finder.open(host.disk, store, { folder: path, signal: sink.signal });
  const isFile = finder.folders.sameFiles.among([file]);
  const entries: Entry[] = [];
  for (const entry of store.entries)
    if ((await isFile(finder.pathOf(entry.name))) || (await isFile(finder.pathOf(entry.extras?.knownAs ?? '.'))))
      entries.push(entry);
  if (entries.length === 0) return undefined;
  dependencies.push(...(store.embedding?.basis ?? []));
  // The store's problems and notes are about its other files, but for the last note.
  const list = { ...store, problems: [], notes: store.notes.slice(-1) };
  const signature = (): Promise<Signature> => Promise.resolve(unsigned(signatureRequest(host, policy, sink)));
  return { location: 'elsewhere', path, list, finder, entries, contentEntries: [], notes: [], signature };
}

async function entriesFor(
  file: string,
  list: ChecksumList,
  finder: Finder,
  { signal }: Sink,
): Promise<Pick<FoundChecksumFile, 'entries' | 'notes'>> {
  const entries: Entry[] = [];
  const notes: string[] = [];
  const mayName = finder.mayName(file);
  const pacer = new Pacer(signal);
  for (let index = 0; index < list.entries.length; index++) {
    if (pacer.isDue()) await pacer.rest();
    const extras = list.entries.extrasAt(index);
    if (extras?.pin?.skip || !(mayName(list.entries.nameAt(index)) || extras?.otherNames?.some(mayName))) continue;
    const entry = list.entries.entryAt(index);
    const finding = await finder.find(entry);
    // The file may be gone, as when it is being repaired from copies.
    const named = finding.kind === 'found' ? finding.path : finder.pathOf(entry.name);
    if (
      !(await finder.folders.sameFiles.isSame(named, file)) &&
      !(finding.kind === 'found' && (await isReachedByLink(finder, named, file)))
    )
      continue;
    entries.push(entry);
    if (finding.kind === 'found' && finding.note !== undefined) notes.push(finding.note);
  }
  if (finder.base.note !== undefined) notes.push(finder.base.note);
  return { entries, notes };
}

/** There are none in a format that says exactly which files it is about, such as a page. */
async function entriesForContent(
  file: string,
  list: ChecksumList,
  finder: Finder,
  sink: Sink,
): Promise<readonly Entry[]> {
  const rules = finder.folders.disk.path;
  if (finder.absence.listsDownloads)
    for (const name of contentNamesOf(rules.basename(file))) {
      const { entries } = await entriesFor(rules.join(rules.dirname(file), name), list, finder, sink);
      if (entries.length > 0) return entries;
    }
  return [];
}

/** Whether both paths lead to one entry of one folder, with a link to a folder on the way to either. */
async function isReachedByLink({ folders }: Finder, first: string, second: string): Promise<boolean> {
  const { disk, bounds, sameFiles } = folders;
  if (await bounds.refusalOf(first)) return false;
  const withRealFolder = async (path: string): Promise<string | undefined> => {
    const folder = await disk.realPath?.(disk.path.dirname(path)).catch(() => undefined);
    return folder === undefined ? undefined : disk.path.join(folder, disk.path.basename(path));
  };
  const real = await withRealFolder(first);
  return real !== undefined && sameFiles.isSame(real, await withRealFolder(second));
}
