// Finds the checksum files that may list a file: beside it and in parent folders, by name and by content. A checksum
// file that cannot be read is reported too, because it is evidence.
import { t } from '@vscode/l10n';
import { ContentSearcher, type SearchLimits } from '../../checksums/discovery/content';
import { isNamedAsChecksumFile, suggestsHashes } from '../../checksums/discovery/names';
import { contentNamesOf, namesBeforeRenaming } from '../../checksums/finding/renaming';
import { storesAt } from '../../checksums/stores';
import { firstFew, formatCount } from '../../common/text';
import { isWithin, relativeName, toFileError, type PathRules } from '../../engine/disk/disk';
import { foldedPathKey } from '../../engine/disk/same-file';
import { describeError, isHeldBack, type FileState } from '../../engine/results';
import { mayBeSignatureFile, namedBy } from '../../signatures/beside';
import type { NotDone } from '../evidence';
import type { FileTarget, Host, Policy, Sink } from '../request';
import { findChecksumFileCandidates, relatedTo } from './candidates';
import { foldersAbove, holdsChecksumsOfParent } from './folders';
import { readChecksumFile, readStore, type FoundChecksumFile, type Origin, type DiscoveryContext } from './found';

export { isExpectedToList, type FoundChecksumFile } from './found';

/**
 * The limit for one folder. It applies to the checksum files that are named after other files or, in automatic work, to
 * all.
 */
const MAX_CHECKSUM_FILES = 24;
const MAX_SUBFOLDERS = 500;
const MANUAL_LIMITS: SearchLimits = { files: 500, bytes: 128 << 20, maxFileSize: 4 << 20 };
const AUTOMATIC_LIMITS: SearchLimits = { files: 32, bytes: 2 << 20, maxFileSize: 256 << 10 };
/**
 * A longer text is parsed only if it mentions the file. A shorter one may also be parsed to look for the file's hash
 * under another name, or without a name.
 */
const MAX_LENGTH_WITHOUT_NAME = 64 << 10;

export interface Discovery {
  readonly read: FoundChecksumFile[];
  /** The checksum files that may list the file, but could not be read. */
  readonly unread: NotDone[];
  readonly notes: string[];
  readonly dependencies: FileState[];
}

/** Finds and reads the checksum files for a file. The file itself is not read, and need not exist. */
export function checksumFilesFor(
  host: Host,
  { path, against }: Omit<FileTarget, 'kind'>,
  policy: Policy,
  sink: Sink = {},
): Promise<Discovery> {
  const discoverer = new Discoverer({ host, file: path, policy, sink, dependencies: [] });
  return against === undefined ? discoverer.searchFolderAndParents() : discoverer.readChosen(against);
}

/** Checks, by its name alone, whether a file could change the verdict for another file in its folder. */
export function mayBeEvidence(rules: PathRules, path: string): boolean {
  return isNamedAsChecksumFile(rules, path) || mayBeSignatureFile(rules.basename(path));
}

class Discoverer {
  private readonly result: Discovery;
  private readonly rules: PathRules;
  private readonly folder: string;
  private readonly ownNames: string[];
  private readonly searcher: ContentSearcher;
  private readonly unsearched: string[] = [];

  constructor(private readonly search: DiscoveryContext) {
    const { host, file, policy, sink, dependencies } = search;
    this.result = { read: [], unread: [], notes: [], dependencies };
    this.rules = host.disk.path;
    this.folder = this.rules.dirname(file);
    const name = this.rules.basename(file);
    this.ownNames = [name, ...namesBeforeRenaming(name), ...contentNamesOf(name)];
    this.searcher = new ContentSearcher(host.disk, policy.isAutomatic ? AUTOMATIC_LIMITS : MANUAL_LIMITS, sink.signal);
  }

  async readChosen(path: string): Promise<Discovery> {
    const { host, file, policy } = this.search;
    const { signatureFile } = policy;
    const hasNamedSignature =
      signatureFile !== undefined && !(await namedBy(host.disk, signatureFile, this.folder))(file);
    await this.read(path, { location: 'chosen', hasNamedSignature }, policy.root);
    return this.result;
  }

  async searchFolderAndParents(): Promise<Discovery> {
    const { result, folder, unsearched } = this;
    await this.searchIn(folder, this.ownNames, false);
    const { host, policy } = this.search;
    for (const { path, subfolderName, isOnlyForStores } of await foldersAbove(host.disk, folder, policy.root))
      await this.searchIn(path, [subfolderName], isOnlyForStores);
    if (unsearched.length > 0 && !this.isListed && !policy.isAutomatic)
      result.notes.push(t('These files were not searched for a hash of this file: {0}.', firstFew(unsearched, 3)));
    return result;
  }

  private get isListed(): boolean {
    return this.result.read.some(({ entries, contentEntries }) => entries.length + contentEntries.length > 0);
  }

  /**
   * Searches one folder. `ownNames` are the names of the file or, in a parent folder, the name of the subfolder that
   * leads to it.
   */
  private async searchIn(folder: string, ownNames: readonly string[], isOnlyForStores: boolean): Promise<void> {
    const { host, policy, sink } = this.search;
    const location = folder === this.folder ? 'beside' : 'elsewhere';
    const names = await this.namesIn(folder, !isOnlyForStores);
    for (const store of await storesAt({ ...host, signal: sink.signal }, folder, new Set(names), policy.isAutomatic)) {
      const found = await readStore(this.search, folder, store);
      if (found) this.result.read.push(found);
    }
    if (isOnlyForStores) return;

    const rest = await this.readNamed(folder, names, ownNames, location, folder);
    const subfolders = names.filter((name) => holdsChecksumsOfParent(name) && name !== ownNames[0]);
    for (const name of subfolders.slice(0, policy.isAutomatic ? 2 : MAX_SUBFOLDERS)) {
      const subfolder = this.rules.join(folder, name);
      if ((await host.disk.stat(subfolder).catch(() => undefined))?.kind !== 'folder') continue;
      await this.readNamed(subfolder, await this.namesIn(subfolder, true), [], 'elsewhere', folder);
    }
    // In a parent folder, search only the files whose names suggest hashes, unless nothing lists the file yet.
    const isThorough = location === 'beside' || !(this.isListed || policy.isAutomatic);
    await this.readByContent(folder, isThorough ? rest : rest.filter(suggestsHashes), location);
  }

  private async namesIn(folder: string, isNeeded: boolean): Promise<string[]> {
    const { host, dependencies } = this.search;
    if (host.observeNames && isNeeded) dependencies.push(await host.observeNames(folder));
    return host.disk.list(folder).catch((thrown: unknown) => {
      const error = toFileError(thrown);
      if (isNeeded && (folder === this.folder || !isHeldBack(error))) this.result.unread.push({ path: folder, error });
      return [];
    });
  }

  /**
   * Reads the files that are named like checksum files, and returns the other names. The names in those checksum files
   * may be relative to `home`.
   */
  private async readNamed(
    folder: string,
    names: readonly string[],
    ownNames: readonly string[],
    location: Origin['location'],
    home: string,
  ): Promise<string[]> {
    const { policy, sink } = this.search;
    const {
      likely,
      forOtherFiles: ofOthers,
      rest,
    } = await findChecksumFileCandidates(this.rules, folder, names, ownNames, {
      ...policy,
      ...sink,
    });
    const others = location === 'beside' ? ofOthers : [];
    const root = policy.root !== undefined && isWithin(this.rules, policy.root, home) ? policy.root : home;
    const limit = MAX_CHECKSUM_FILES + (policy.isAutomatic ? 0 : likely.length);
    for (const [index, name] of [...likely, ...others].slice(0, limit).entries())
      await this.read(this.rules.join(folder, name), { location, isForOtherFile: index >= likely.length }, root);

    const [firstUnread] = likely.slice(limit);
    if (firstUnread !== undefined) {
      const error = { code: 'overBudget', message: t('Too large to check automatically.') } as const;
      this.result.unread.push({ path: this.rules.join(folder, firstUnread), error });
    }
    const skipped = likely.length + others.length - limit;
    if (skipped > 0 && !policy.isAutomatic)
      this.result.notes.push(
        t('Checksum files that are named after other files were not read ({0} in total).', formatCount(skipped)),
      );
    return rest;
  }

  private async readByContent(folder: string, names: readonly string[], location: Origin['location']): Promise<void> {
    const { policy } = this.search;
    const isRelated = relatedTo(location === 'beside' ? this.ownNames : []);
    const mayHaveOtherName = location === 'beside' && !policy.isAutomatic && !this.isListed;
    const words = this.ownNames.map(longestPlainPart);
    const isWanted = (text: string, path: string): boolean => {
      if (text.length <= MAX_LENGTH_WITHOUT_NAME && (mayHaveOtherName || isRelated(this.rules.basename(path))))
        return true;
      const folded = text.toLowerCase();
      return words.some((word) => folded.includes(word));
    };
    const paths = names.map((name) => folder + (folder.endsWith(this.rules.sep) ? '' : this.rules.sep) + name);
    const isNamedAfterFile = (name: string): boolean => name.startsWith(`${this.ownNames[0] ?? ''}.`);
    const { found, unread } = await this.searcher.searchFiles(paths, isWanted, isNamedAfterFile);
    for (const path of found) await this.read(path, { location, isFoundByContent: true }, policy.root);
    for (const { path, error } of unread) {
      const isEvidence = suggestsHashes(this.rules.basename(path)) && !policy.isAutomatic;
      if (isEvidence) this.result.unread.push({ path, error });
      else this.unsearched.push(relativeName(this.rules, this.folder, path));
    }
  }

  private async read(path: string, origin: Origin, root: string | undefined): Promise<void> {
    const { host, policy, sink } = this.search;
    const { signatureFile } = policy;
    const hasNamedSignature =
      origin.hasNamedSignature ??
      (signatureFile !== undefined && (await namedBy(host.disk, signatureFile, this.rules.dirname(path)))(path));
    const found = await readChecksumFile(this.search, path, { ...origin, hasNamedSignature }, root).catch(toFileError);
    sink.signal?.throwIfAborted();
    if (found === undefined) return;
    if (!('code' in found)) this.result.read.push(found);
    else if (!origin.isForOtherFile) this.result.unread.push({ path, error: found });
    else this.result.notes.push(t('Ignored {0}: {1}', this.rules.basename(path), describeError(found)));
  }
}

/** Returns the longest part of a name that looks the same in every encoding and with every kind of escaping. */
function longestPlainPart(name: string): string {
  return foldedPathKey(
    name.split(/[^a-z\d.-]+/i).reduce((longest, part) => (part.length > longest.length ? part : longest)),
  );
}
