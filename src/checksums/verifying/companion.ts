// The checksum files beside a file.
import { t } from '@vscode/l10n';
import { groupBy } from '../../common/collections';
import { Pacer } from '../../common/pace';
import { formatCount } from '../../common/text';
import { statIfPresent } from '../../engine/disk/disk';
import type { Backend } from '../../engine/engine';
import type { Cancellable } from '../../engine/options';
import type { FileState } from '../../engine/results';
import type { SignatureRequest } from '../../signatures/request';
import type { Signature } from '../../signatures/signature';
import { UPDATE_INFO } from '../embedded/formats/electron';
import { Finder } from '../finding/finder';
import { Folders } from '../finding/folders';
import { chunksOfList, loadChecksumBytes } from '../load';
import { isChecksumFileName, subjectOfFileName } from '../reading/file-name';
import type { ChecksumList, Entry } from '../reading/list';
import { Original } from '../signed';
import { signedBy } from './signed-download';

/** Of those that are named after other files, and of all if nobody has asked. */
const MOST_CHECKSUM_FILES = 24;

export interface CompanionOptions extends Cancellable {
  /** Larger checksum files are not read. */
  readonly largestList: number;
  readonly isUnasked?: boolean;
  /** Leaves out electron-builder's update information, which is otherwise read too. */
  readonly onlyLists?: boolean;
  /** Is asked for each list's state before it is read. */
  readonly observe?: (path: string) => Promise<FileState>;
  readonly trust?: SignatureRequest['trust'];
  /** What takes the place of the signatures beside a list. */
  readonly signatureFileOf?: (list: string) => string | undefined;
}

export interface Nearby {
  readonly path: string;
  readonly list: ChecksumList;
  readonly state: FileState | undefined;
  /** Checked when asked for, since most lists turn out to be about other files. */
  readonly signature: () => Promise<Signature | undefined>;
}

/** A list that has a say about the file. It keeps only the problems that may concern it. */
export interface Companion extends Nearby {
  readonly entries: readonly Entry[];
  /** Set if `list` has been cut down to `entries`. */
  readonly whole?: ChecksumList;
  /** It is no file, but the digest in the file's own name. */
  readonly isInName?: boolean;
}

export async function findCompanions(backend: Backend, file: string, options: CompanionOptions): Promise<Companion[]> {
  return companionsAmong(backend, await listsBeside(backend, file, options), file, options);
}

/** Those that are named after the file, or after one of its `otherNames`, come first. */
export async function listsBeside(
  backend: Backend,
  file: string,
  options: CompanionOptions,
  otherNames: readonly string[] = [],
): Promise<Nearby[]> {
  const [{ disk }, { signal, largestList, observe, trust }] = [backend, options];
  const [folder, name] = [disk.path.dirname(file), disk.path.basename(file)];
  const inFolder = await disk.list(folder).catch(() => []);
  const siblings = inFolder.filter(
    (other) =>
      other !== name && /sum|hash|digest|info|release|manifest|\.ya?ml$|\d|\.(?:sfv|tth|crc|mds|sha|xxh)/i.test(other),
  );
  const names: string[] = [];
  await new Pacer(signal).each(
    siblings,
    (other) => (isChecksumFileName(other) || (!options.onlyLists && UPDATE_INFO.test(other))) && names.push(other),
  );
  // Of a thousand `*.sha256`, the one named after the file must not be crowded out.
  const stems = [name, ...otherNames].map((name) => name.replace(/(?<=.)\.\w+$/, '.'));
  const present = new Set(inFolder);
  const ranked = groupBy(names, (other) =>
    stems.some((stem) => other.startsWith(stem))
      ? 'own'
      : present.has(subjectOfFileName(other) ?? '')
        ? 'others'
        : /sums?\b|hashes/i.test(other)
          ? 'likely'
          : 'possible',
  );
  const sought = (['own', 'likely', 'possible'] as const).flatMap((rank) => ranked.get(rank) ?? []);
  const most = MOST_CHECKSUM_FILES + (options.isUnasked ? 0 : sought.length);

  const lists: Nearby[] = [];
  for (const other of [...sought, ...(ranked.get('others') ?? [])].slice(0, most)) {
    const path = disk.path.join(folder, other);
    const info = await statIfPresent(disk, path);
    if (info?.kind !== 'file' || info.size > largestList) continue;
    // `SHA256SUMS.gpg` is named like a list, and is no faulty one.
    if ((await signedBy(disk, path)) !== undefined) continue;
    const state = await observe?.(path);
    const where = { folder, path, signal, isUninvited: !isChecksumFileName(other) };
    const original = new Original(disk, where, { trust, observe, signatureFile: options.signatureFileOf?.(path) });
    const list = await loadChecksumBytes(disk, original.keep(chunksOfList(disk, path)), where).catch(() => undefined);
    signal?.throwIfAborted();
    if (list) lists.push({ path, list, state, signature: async () => (await original.sign(backend, list)).signature });
  }
  if (names.length <= most || options.isUnasked) return lists;
  const note = t(
    'Checksum files that are named after other files were not read: {0}.',
    formatCount(names.length - most),
  );
  return lists.map(({ list, ...nearby }) => ({ ...nearby, list: { ...list, notes: [...list.notes, note] } }));
}

export async function companionsAmong(
  { disk }: Backend,
  lists: readonly Nearby[],
  file: string,
  { signal }: Cancellable,
): Promise<Companion[]> {
  const [folder, name, folders] = [disk.path.dirname(file), disk.path.basename(file), new Folders(disk)];
  const [companions, unread] = [[] as Companion[], [] as string[]];
  for (const nearby of lists) {
    const { path, list } = nearby;
    const finder = await Finder.open(folders, list, { folder, path, signal });
    const entries: Entry[] = [];
    for (const entry of list.entries.filter((entry) => !entry.extras?.pin?.skip && finder.mayName(entry, file))) {
      const finding = await finder.find(entry);
      // The file may be gone, as when it is being repaired from copies.
      const named = finding.kind === 'found' ? finding.path : finder.pathOf(entry.name);
      if (await folders.sameFiles.isSame(named, file)) entries.push(entry);
    }
    // A bad line matters here if it may have been about this file.
    const lines = new Set(entries.map(({ digestSpan }) => digestSpan.line));
    const problems = list.problems.filter(
      ({ line }) =>
        disk.path.basename(path).startsWith(`${name}.`) ||
        (line === undefined ? entries.length > 0 : lines.has(line) || list.lines.at(line)?.includes(name)),
    );
    if (entries.length + problems.length > 0) companions.push({ ...nearby, list: { ...list, problems }, entries });
    else if (list.lines.length === 0)
      for (const { message } of list.problems) unread.push(t('{0} had no say: {1}', disk.path.basename(path), message));
  }
  return companions.map(({ list, ...companion }) => ({
    ...companion,
    list: { ...list, notes: [...list.notes, ...unread] },
  }));
}
