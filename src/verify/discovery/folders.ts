// Finds the folders to search for the checksums of a file or a folder.
import { parentsOf } from '../../checksums/finding/base';
import { isChecksumFileName } from '../../checksums/reading/file-name';
import { isStoreSubfolder } from '../../checksums/stores';
import { memoized } from '../../common/collections';
import { isNetworkPath, isWithin, relativeName, type Disk, type PathRules } from '../../engine/disk/disk';

/** A store's root is at most this many levels above one of its files. */
const MAX_STORE_DEPTH = 8;

export interface ParentFolder {
  readonly path: string;
  /** The name of the subfolder that leads to the folder where the search began. */
  readonly subfolderName: string;
  /**
   * True for a folder above the search root. It is searched only for stores, because its subfolder is named like a
   * store's.
   */
  readonly isOnlyForStores: boolean;
}

/**
 * Returns the parents of `folder`, nearest first. If `folder` is a link to another place under `root`, the parents of
 * that place follow.
 */
export async function foldersAbove(disk: Disk, folder: string, root: string | undefined): Promise<ParentFolder[]> {
  const parents = parentsByName(disk.path, folder, root);
  if (root === undefined) return parents;
  const withoutLinks = linkResolver(disk, root);
  const real = await withoutLinks(folder);
  if (real === folder) return parents;
  const known = new Set(await Promise.all(parents.map(({ path }) => withoutLinks(path))));
  return [...parents, ...parentsByName(disk.path, real, root).filter(({ path }) => !known.has(path))];
}

/**
 * Returns a function that resolves the links in a folder's path. A folder whose real path is outside `root` is returned
 * unchanged.
 */
export function linkResolver(disk: Disk, root: string): (folder: string) => Promise<string> {
  const rules = disk.path;
  const realPathOf = memoized(async (path: string) => disk.realPath?.(path).catch(() => undefined));
  return async (folder) => {
    const real = await realPathOf(folder);
    const realRoot = await realPathOf(root);
    if (real === undefined || realRoot === undefined || !isWithin(rules, realRoot, real)) return folder;
    return rules.join(root, rules.relative(realRoot, real));
  };
}

function parentsByName(rules: PathRules, folder: string, root: string | undefined): ParentFolder[] {
  const parentAt = (path: string, isOnlyForStores: boolean): ParentFolder => ({
    path,
    subfolderName: relativeName(rules, path, folder).split('/', 1).join(''),
    isOnlyForStores,
  });
  const parents = parentsOf(rules, { folder, root }).map((path) => parentAt(path, false));
  let child = parents.at(-1)?.path ?? folder;
  for (let depth = parents.length; depth < MAX_STORE_DEPTH && rules.dirname(child) !== child; depth++) {
    const path = rules.dirname(child);
    if (isStoreSubfolder(rules.basename(child)) && isNetworkPath(rules, path) === isNetworkPath(rules, folder))
      parents.push(parentAt(path, true));
    child = path;
  }
  return parents;
}

/** Checks whether a subfolder with this name holds the checksum files of its parent, as `DEBIAN` does. */
export function holdsChecksumsOfParent(name: string): boolean {
  return (
    /^(?:ascmhl|DEBIAN|meta(?:data)?|manifests?)$|\.dist-info$/.test(name) ||
    (!name.slice(1).includes('.') && isChecksumFileName(name))
  );
}
