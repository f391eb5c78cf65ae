// Reads the checksum files and stores of a folder, and decides which of them, and which of their entries, count.
import { t } from '@vscode/l10n';
import { isFreeForm, ContentSearcher, type SearchLimits } from '../../checksums/discovery/content';
import { isSurelyChecksumFile, searchPriorityOf, suggestsHashes } from '../../checksums/discovery/names';
import { listsExistingFile, isOfLocalFile } from '../../checksums/embedded/presence';
import { Finder } from '../../checksums/finding/finder';
import type { Entry } from '../../checksums/reading/entry';
import type { ChecksumList } from '../../checksums/reading/list';
import { hasExtension, isBlank, isComment } from '../../checksums/reading/heuristics';
import { storesAt } from '../../checksums/stores';
import { memoized, type NameSet } from '../../common/collections';
import { eachLimited } from '../../common/pace';
import { firstFew } from '../../common/text';
import { isWithin, relativeName, statIfPresent } from '../../engine/disk/disk';
import { isUnpackingError, type FileState } from '../../engine/results';
import { unsigned } from '../../signatures/request';
import { openChecksumFile, unreadableEvidence, type OpenChecksumFile } from '../checksum-file';
import { isSignatureFile } from '../classify';
import { findChecksumFileCandidates } from '../discovery/candidates';
import { namesLeadingOutside } from '../discovery/copies';
import { foldersAbove, holdsChecksumsOfParent } from '../discovery/folders';
import type { ChecksumFileEvidence } from '../evidence';
import { signatureRequest, type Host, type Policy } from '../request';
import { tableFor } from '../rows/pass';
import { isDamagedManifest, listsOwnFolder, downgradeFreeFormEntries } from './documents';
import { listedPathTest, type Member } from './member';
import type { OpenMember } from './open-member';
import { outsideEntriesOf } from './outside';
import type { Walk } from './walk';

const LIMITS: SearchLimits = { files: 2000, bytes: 256 << 20, maxFileSize: 4 << 20 };
const FILES_AT_ONCE = 16;
const MAX_LISTED_FILES_SEARCHED = 200;

export class Members {
  readonly open: OpenMember[] = [];
  /** The checksum files that could not be read. */
  readonly unread: ChecksumFileEvidence[] = [];
  /** The checksum files that list nothing. */
  readonly empty: string[] = [];
  /** The files that contain hashes, but none for a file in this folder. */
  readonly withoutLocalFiles: string[] = [];
  readonly dependencies: FileState[] = [];
  private readonly withRemoteFiles: string[] = [];
  private readonly unsearched: string[] = [];
  /** The files in the parent folders whose names do not suggest hashes. */
  private readonly parentFolderFiles: string[] = [];
  private isListed: (path: string) => boolean = () => false;
  /** Set once the checksum files that are known by their names have been added. */
  private isListedByName: ((path: string) => boolean) | undefined;
  private readonly searcher: ContentSearcher;
  private readonly statesOfNames = memoized(async (folder: string) =>
    this.host.observeNames ? [await this.host.observeNames(folder)] : [],
  );
  /** How far up to search when resolving the names in a checksum file that is inside the folder. */
  private readonly root: string;

  constructor(
    private readonly host: Host,
    private readonly folder: string,
    private readonly walk: Walk,
    private readonly policy: Policy,
    private readonly signal: AbortSignal | undefined,
  ) {
    this.searcher = new ContentSearcher(host.disk, LIMITS, signal);
    this.root = policy.root !== undefined && isWithin(host.disk.path, policy.root, folder) ? policy.root : folder;
  }

  get notes(): string[] {
    const note = (paths: readonly string[], describe: (names: string) => string): string[] =>
      paths.length === 0 ? [] : [describe(firstFew(paths.toSorted().map((path) => this.nameOf(path))))];
    return [
      ...note(this.empty, (names) => t('Empty checksum files: {0}.', names)),
      ...note(this.withoutLocalFiles, (names) =>
        t('These files contain hashes, but none for a file in this folder, so they were ignored: {0}.', names),
      ),
      ...note(this.withRemoteFiles, (names) => t('Hashes that are not for local files were ignored in: {0}.', names)),
      ...note(this.unsearched, (names) => t('These files were not searched for hashes: {0}.', names)),
    ];
  }

  /** Adds the stores, and the files that are named like checksum files, both under the folder and in its parents. */
  async addNamed(): Promise<void> {
    for (const [folder, names] of this.walk.folders.entries()) await this.addStores(folder, names);
    await eachLimited(this.walk.named, FILES_AT_ONCE, (path) => this.add(path, false));

    const { disk } = this.host;
    for (const { path: parent, subfolderName, isOnlyForStores } of await foldersAbove(
      disk,
      this.folder,
      this.policy.root,
    )) {
      if (!isOnlyForStores) this.dependencies.push(...(await this.statesOfNames(parent)));
      const names = await disk.list(parent).catch(() => []);
      await this.addStores(parent, new Set(names));
      if (isOnlyForStores) continue;
      const ownNames = [subfolderName];
      await this.addFromParentFolder(parent, names, ownNames);
      for (const name of names.filter((name) => holdsChecksumsOfParent(name) && !ownNames.includes(name))) {
        const subfolder = disk.path.join(parent, name);
        await this.addFromParentFolder(subfolder, await disk.list(subfolder).catch(() => []), []);
      }
    }
    this.isListedByName = listedPathTest([...this.open]);
  }

  /** Searches the content of `paths`, and adds those that contain hashes of files in the folder. */
  async addByContent(paths: Iterable<string>, isListed = this.isListed): Promise<void> {
    this.isListed = isListed;
    const { found, unread } = await this.searcher.searchFiles(paths);
    await eachLimited(found, FILES_AT_ONCE, (path) => this.add(path, true));
    // Skip unpacking errors, because an archive reports its damaged members itself.
    for (const { path, error } of unread.filter((file) => !isUnpackingError(file.error))) {
      const { dirname, basename } = this.host.disk.path;
      if (!suggestsHashes(basename(path))) this.unsearched.push(path);
      else this.unread.push(unreadableEvidence({ path, folder: dirname(path) }, error, this.unsigned));
    }
  }

  /**
   * Searches the parent folders, and the most likely of the `listed` files. Call it if some files still have no
   * checksum.
   */
  async addUnlikely(listed: readonly string[]): Promise<void> {
    const { sep } = this.host.disk.path;
    const byOrder: string[][] = [[], [], []];
    for (const path of listed) {
      const name = path.slice(path.lastIndexOf(sep) + 1);
      if (hasExtension(name)) byOrder[searchPriorityOf(name) ?? -1]?.push(path);
    }
    const [, announcements = [], texts = []] = byOrder;
    const shallowest = texts.sort((a, b) => a.length - b.length);
    await this.addByContent([
      ...this.parentFolderFiles,
      ...[...announcements, ...shallowest].slice(0, MAX_LISTED_FILES_SEARCHED),
    ]);
  }

  private get unsigned(): Member['signature'] {
    return unsigned(signatureRequest(this.host, this.policy, {}));
  }

  private async addFromParentFolder(
    folder: string,
    names: readonly string[],
    ownNames: readonly string[],
  ): Promise<void> {
    const rules = this.host.disk.path;
    const { likely, rest } = await findChecksumFileCandidates(rules, folder, names, ownNames, {
      ...this.policy,
      signal: this.signal,
    });
    for (const name of likely) await this.add(rules.join(folder, name), false);
    await this.addByContent(rest.filter(suggestsHashes).map((name) => rules.join(folder, name)));
    for (const name of rest) if (!suggestsHashes(name)) this.parentFolderFiles.push(rules.join(folder, name));
  }

  private async addStores(folder: string, names: NameSet): Promise<void> {
    const { host, signal } = this;
    for (const list of await storesAt({ ...host, signal }, folder, names, false)) {
      const where = { folder, signal };
      const finder = await Finder.open(host.disk, list, where);
      await this.addMember(
        folder,
        { where: { ...where, path: folder }, list, finder, signature: this.unsigned },
        false,
        [],
      );
    }
  }

  private async add(path: string, isFoundByContent: boolean): Promise<void> {
    const { host } = this;
    const { disk } = host;
    const isInside = isWithin(disk.path, this.folder, path);
    if (!isInside && (await statIfPresent(disk, path))?.kind === 'folder') return;
    if (await isSignatureFile(disk, path)) return;
    // Also watch the names in its folder, because a signature that is added later could rule out every pass.
    const states = host.observe
      ? [await host.observe(path), ...(await this.statesOfNames(disk.path.dirname(path)))]
      : [];
    const open = await this.read(path, isInside);
    if ('kind' in open) {
      if (!isFoundByContent) this.unread.push(open);
    } else if (isFoundByContent && isInside && isDamagedManifest(open, this.walk.folders.namesIn(open.where.folder))) {
      await this.addMember(path, open, false, states);
      return;
    } else if (await this.isRealChecksumFile(path, open, isFoundByContent, isInside)) {
      const isFreeFormText = isFoundByContent && isFreeForm(open.list);
      const { list, secondOpinions } = isFreeFormText
        ? downgradeFreeFormEntries(open, this.nameOf(path), this.isListed)
        : { list: open.list, secondOpinions: [] };
      await this.addMember(path, { ...open, list }, isFoundByContent, states, secondOpinions);
      return;
    }
    if (!isFoundByContent) this.dependencies.push(...states);
  }

  /**
   * Reads a checksum file. If it is inside the folder but lists only files outside it, it is read again as if `--base`
   * had given its own folder, unless its names begin with `..`.
   */
  private async read(path: string, isInside: boolean): Promise<OpenChecksumFile | ChecksumFileEvidence> {
    const { host, signal } = this;
    const target = { kind: 'checksumFile', path, isDiscovered: true } as const;
    const policy = { ...this.policy, root: this.root };
    const open = await openChecksumFile(host, target, policy, { signal });
    if (!isInside || 'kind' in open || !(await this.walk.locator.isAllOutside(open.finder, open.list.entries)))
      return open;
    if (!(await listsExistingFile(open.list, open.finder, signal))) return open;
    const [name] = namesLeadingOutside(open.list.entries);
    if (name?.startsWith('..')) return open;
    return openChecksumFile(host, target, { ...policy, base: open.where.folder }, { signal });
  }

  /**
   * Checks whether the file really is a checksum file. A damaged checksum file must count, but a file that only looks
   * like one must not.
   */
  private async isRealChecksumFile(
    path: string,
    open: OpenChecksumFile,
    isFoundByContent: boolean,
    isInside: boolean,
  ): Promise<boolean> {
    const { list, finder, where } = open;
    const name = this.host.disk.path.basename(path);
    if (list.lines.at(0)?.startsWith('#!')) return false;
    // A bag always counts. So does a file with a bad signature, which shows that a checksum file was emptied or
    // replaced.
    if (list.embedding?.parts ?? (isInside && !isFoundByContent && open.signature.status === 'bad')) return true;
    if (!list.entries.someSegment(isOfLocalFile)) {
      if (
        isInside &&
        list.entries.length > 0 &&
        list.entries.someSegment(({ extras }) => extras?.pin?.skip?.kind === 'remote')
      )
        this.withoutLocalFiles.push(path);
      if (isFoundByContent || !isInside || list.entries.length > 0) return false;
      if (isEmpty(list)) {
        this.empty.push(path);
        return false;
      }
      const siblings = this.walk.folders.namesIn(where.folder);
      const isSure = isSurelyChecksumFile(name, (subject) => siblings?.has(subject) === true);
      return isSure || list.failure === 'unreadable' || list.embedding?.requiresAllFiles === true;
    }
    // A file that merely contains hashes may list a parent folder's files only if it also lists files in its own
    // folder, as `repomd.xml` does.
    if (isFoundByContent && !suggestsHashes(name) && !listsOwnFolder(open)) return false;
    // A tool's output or a manifest counts even if all its files are missing.
    const isToolOutput = !list.isDocument && !list.embedding?.isSource && list.problems.length === 0;
    if (!isFoundByContent || isToolOutput || (suggestsHashes(name) && !isFreeForm(list))) return true;
    if (await listsExistingFile(list, finder, where.signal)) return true;
    if (isInside) this.withoutLocalFiles.push(path);
    return false;
  }

  /** Adds a checksum file as a member. Only its entries for files in the folder count. */
  private async addMember(
    path: string,
    open: OpenChecksumFile,
    isFoundByContent: boolean,
    dependencies: readonly FileState[],
    secondOpinions: readonly number[] = [],
  ): Promise<void> {
    const { finder } = open;
    finder.missingFiles.isListedElsewhere = (file) => this.isListedByName?.(file) === true;
    const isInside = isWithin(this.host.disk.path, this.folder, path);
    const hasOthers =
      open.list.embedding !== undefined && open.list.entries.someSegment((entry) => !isOfLocalFile(entry));
    let { list } = open;
    let isSelected: ((entry: Entry) => boolean) | undefined;
    if (isInside) {
      const outside = await outsideEntriesOf(open, this.folder, this.walk.locator);
      if (outside) list = { ...list, problems: [...list.problems, outside.problem] };
      if (hasOthers) this.withRemoteFiles.push(path);
      isSelected = outside?.isKept ?? (hasOthers ? isOfLocalFile : undefined);
    } else {
      isSelected = await this.walk.locator.testForInside(finder, list.entries);
      if (!list.entries.some(isSelected)) return;
    }
    const rows = tableFor(list, finder, this.policy.ignoresMissing, isSelected);
    this.open.push({ path, rows, isFoundByContent, secondOpinions, dependencies, ...open, list });
  }

  private nameOf(path: string): string {
    return relativeName(this.host.disk.path, this.folder, path);
  }
}

function isEmpty({ failure, lines }: ChecksumList): boolean {
  return failure === undefined && !lines.some((line) => line.includes('\0') || !(isBlank(line) || isComment(line)));
}
