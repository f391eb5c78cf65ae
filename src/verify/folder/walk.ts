// What is under a folder, by the names alone.
import { isNamedAsChecksumFile, quickNameTest, suggestsHashes } from '../../checksums/discovery/names';
import { BAG_DECLARATION } from '../../checksums/embedded/bag-files';
import { isBagItManifest } from '../../checksums/reading/file-name';
import { Pacer } from '../../common/pace';
import { isWithin, relativeName, withSeparator, type Disk } from '../../engine/disk/disk';
import type { Backend } from '../../engine/engine';
import type { Listing } from '../../engine/results';
import { subjectOfSignature } from '../../signatures/beside';
import type { FolderTarget } from '../request';

export interface Walk {
  readonly listing: Listing;
  /** The names in each folder that holds any file. */
  readonly folders: ReadonlyMap<string, ReadonlySet<string>>;
  /** The files that are checksum files by their names. A bag's declaration stands for its manifests. */
  readonly named: readonly string[];
  /** Those whose names only suggest it. */
  readonly suggestive: readonly string[];
  /** A disk that knows from the walk which folders hold no signature. */
  readonly disk: Disk;
}

export async function walk(
  { engine, disk }: Backend,
  target: FolderTarget,
  signal: AbortSignal | undefined,
): Promise<Walk> {
  const { path: root, filter, honourGitignore } = target;
  const rules = disk.path;
  const listing = await engine.listFiles(root, { signal, skipGit: true, namesOnly: true, filter, honourGitignore });
  const folders = new Map<string, Set<string>>([[root, new Set()]]);
  const namesIn = (folder: string): Set<string> => {
    const known = folders.get(folder);
    if (known) return known;
    const names = new Set<string>();
    folders.set(folder, names);
    if (isWithin(rules, root, rules.dirname(folder))) namesIn(rules.dirname(folder)).add(rules.basename(folder));
    return names;
  };

  const named: string[] = [];
  const suggestive: string[] = [];
  const withSignatures = new Set<string>();
  const mayBeNamed = quickNameTest();
  let current = { prefix: '\0', names: new Set<string>() };
  const visit = (path: string, mayBeUsed: boolean): void => {
    if (!path.startsWith(current.prefix) || path.includes(rules.sep, current.prefix.length))
      current = { prefix: withSeparator(rules, rules.dirname(path)), names: namesIn(rules.dirname(path)) };
    const name = path.slice(current.prefix.length);
    current.names.add(name);
    if (subjectOfSignature(name) !== undefined) withSignatures.add(rules.dirname(path));
    if (!mayBeUsed || !mayBeNamed(name)) return;
    if (isNamedAsChecksumFile(rules, path)) named.push(path);
    else if (suggestsHashes(name)) suggestive.push(path);
  };
  await new Pacer(signal).each(listing.files, ({ path }) => visit(path, true));
  for (const { path, error } of listing.skipped) visit(path, error.code !== 'folderLink');
  // An ignore file or `--include` says which files need a hash. Only `--exclude` leaves a checksum file out too.
  const isExcluded = await exclusionOf(filter.exclude, listing.leftOut.length > 0);
  for (const path of listing.leftOut) {
    const isFolder = path.endsWith(rules.sep);
    visit(isFolder ? path.slice(0, -1) : path, !isFolder && !isExcluded(relativeName(rules, root, path)));
  }

  const isInBag = (path: string): boolean =>
    isBagItManifest(rules.basename(path)) && folders.get(rules.dirname(path))?.has(BAG_DECLARATION) === true;
  const lacksSignatures = (folder: string): boolean => folders.has(folder) && !withSignatures.has(folder);
  return {
    listing,
    folders,
    named: named.filter((path) => !isInBag(path)).sort(),
    suggestive,
    // What .gitignore leaves out is not in the listing at all.
    disk: honourGitignore ? disk : { ...disk, lacksSignatures },
  };
}

async function exclusionOf(globs: readonly string[], isNeeded: boolean): Promise<(name: string) => boolean> {
  if (globs.length === 0 || !isNeeded) return () => false;
  const patterns = (await import('../../engine/disk/disk-walk')).patternsOf(globs);
  return (name) => patterns.ignores(name);
}
