// Reads one checksum file or store, and finds its entries for one file.
import { t } from '@vscode/l10n';
import { markUncertainEntries } from '../../checksums/discovery/content';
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
import type { SignatureResult } from '../../signatures/signature';
import { isSignatureFile } from '../classify';
import { signatureRequest, type Host, type Policy, type Sink } from '../request';
import { SignedBytes } from '../signed/signed-bytes';
import { baseOfDiscovered } from './copies';

const MAX_AUTOMATIC_SIZE = 16 << 20;

/** How a checksum file was found. */
export interface Origin {
  /** `chosen` by the user, `beside` the file, or `elsewhere`: in a parent folder or a subfolder, or a store. */
  readonly location: 'chosen' | 'beside' | 'elsewhere';
  /** True if it is not named like a checksum file, and was recognised by its content. */
  readonly isFoundByContent?: boolean;
  /** True if it is named after another file in the folder, such as `b.zip.sha256` beside `b.zip`. */
  readonly isForOtherFile?: boolean;
  /** True if the signature file that the user gave belongs to this checksum file. */
  readonly hasNamedSignature?: boolean;
}

export interface FoundChecksumFile extends Origin {
  readonly path: string;
  readonly list: ChecksumList;
  readonly finder: Finder;
  /** The entries whose names lead to the file, by the same rules as when the whole checksum file is verified. */
  readonly entries: readonly Entry[];
  /** If the file is compressed: the entries for the uncompressed file. */
  readonly contentEntries: readonly Entry[];
  /** Notes about names that had to be interpreted leniently to lead to the file. */
  readonly notes: readonly string[];
  readonly signature: () => Promise<SignatureResult>;
}

export interface DiscoveryContext {
  readonly host: Host;
  readonly file: string;
  readonly policy: Policy;
  readonly sink: Sink;
  /** Collects the state of each file that is read. */
  readonly dependencies: FileState[];
}

/** Checks whether the checksum file is expected to list the file. If so, any damage to it makes the result doubtful. */
export function isExpectedToList({ location, isFoundByContent, isForOtherFile }: Origin): boolean {
  return location !== 'elsewhere' && !isFoundByContent && !isForOtherFile;
}

/**
 * Reads a checksum file. Returns `undefined` if it turns out not to be one, and throws a `DiskError` if it cannot be
 * read.
 */
export async function readChecksumFile(
  { host, file, policy, sink, dependencies }: DiscoveryContext,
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
  // Skip signatures, because a name such as `SHA256SUMS.gpg` also looks like a checksum file's.
  if (!isChosen && (await isSignatureFile(disk, path))) return undefined;
  if (policy.isAutomatic && size > MAX_AUTOMATIC_SIZE)
    throw new DiskError('overBudget', t('Too large to check automatically.'));

  const state = await host.observe?.(path);
  if (state && !origin.isFoundByContent) dependencies.push(state);
  const isEmbeddedOnly = !isChosen && UPDATE_INFO.test(name);
  const where = { folder: disk.path.dirname(path), path, root, signal: sink.signal, isEmbeddedOnly };
  const own = { ...policy, signatureFile: origin.hasNamedSignature ? policy.signatureFile : undefined };
  const bytes = new SignedBytes(disk, where, { ...signatureRequest(host, own, sink), onProgress: undefined });
  const loaded = await loadChecksumBytes(disk, bytes.keep(chunksOfList(disk, path)), where);
  const [problem] = loaded.problems;
  // A script may be named like a checksum file, for example `update-checksums`.
  const isScript = loaded.lines.at(0)?.startsWith('#!') === true;
  const mustHaveEntries = isSure && !isScript && origin.location !== 'elsewhere' && !origin.isFoundByContent;
  const isUnusable = mustHaveEntries
    ? loaded.entries.length === 0
    : loaded.failure === 'unreadable' && !origin.isFoundByContent;
  if (isUnusable && problem && problem.line === undefined) throw new DiskError('io', problem.message);

  const list = origin.isFoundByContent ? markUncertainEntries(loaded) : loaded;
  if (state && origin.isFoundByContent && list.entries.length + list.problems.length > 0) dependencies.push(state);
  const finder = await Finder.open(disk, list, where, isChosen ? undefined : await baseOfDiscovered(disk, list, where));
  const signature = (): Promise<SignatureResult> => bytes.signatureOf(host, loaded);
  const ofFile = await entriesFor(file, list, finder, sink);
  const contentEntries = ofFile.entries.length > 0 ? [] : await entriesForContent(file, list, finder, sink);
  return { ...origin, path, list, finder, ...ofFile, contentEntries, signature };
}

/** Finds a store's entries for the file. Returns `undefined` if the store does not hold the file. */
export async function readStore(
  { host, file, policy, sink, dependencies }: DiscoveryContext,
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
  dependencies.push(...(store.embedding?.dependencies ?? []));
  // Drop the store's problems and all but its last note, because they are about its other files.
  const list = { ...store, problems: [], notes: store.notes.slice(-1) };
  const signature = (): Promise<SignatureResult> => Promise.resolve(unsigned(signatureRequest(host, policy, sink)));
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
  const mayName = finder.nameMatcherFor(file);
  const pacer = new Pacer(signal);
  for (let index = 0; index < list.entries.length; index++) {
    if (pacer.isDue()) await pacer.pause();
    const extras = list.entries.extrasAt(index);
    if (extras?.pin?.skip || !(mayName(list.entries.nameAt(index)) || extras?.otherNames?.some(mayName))) continue;
    const entry = list.entries.entryAt(index);
    const finding = await finder.find(entry);
    // Fall back to the listed path, because the file may be missing, for example when it is being repaired from copies.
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

/**
 * Returns the entries for the uncompressed form of `file`. There are none in a format that names its files exactly,
 * such as a web page.
 */
async function entriesForContent(
  file: string,
  list: ChecksumList,
  finder: Finder,
  sink: Sink,
): Promise<readonly Entry[]> {
  const rules = finder.folders.disk.path;
  if (finder.missingFiles.listsDownloads)
    for (const name of contentNamesOf(rules.basename(file))) {
      const { entries } = await entriesFor(rules.join(rules.dirname(file), name), list, finder, sink);
      if (entries.length > 0) return entries;
    }
  return [];
}

/** Checks whether two paths are the same name in the same folder, once links to folders are resolved. */
async function isReachedByLink({ folders }: Finder, first: string, second: string): Promise<boolean> {
  const { disk, restrictions: bounds, sameFiles } = folders;
  if (await bounds.refusalOf(first)) return false;
  const withRealFolder = async (path: string): Promise<string | undefined> => {
    const folder = await disk.realPath?.(disk.path.dirname(path)).catch(() => undefined);
    return folder === undefined ? undefined : disk.path.join(folder, disk.path.basename(path));
  };
  const real = await withRealFolder(first);
  return real !== undefined && sameFiles.isSame(real, await withRealFolder(second));
}
