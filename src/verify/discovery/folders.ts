// The folders in which the checksums of a file or of a folder are looked for.
import { parentsOf } from '../../checksums/finding/base';
import { isChecksumFileName } from '../../checksums/reading/file-name';
import { isStoreSubfolder } from '../../checksums/stores';
import { memoized } from '../../common/collections';
import { isNetworkPath, isWithin, relativeName, type Disk, type PathRules } from '../../engine/disk/disk';

/** A store's root is at most this far above one of its files. */
const DEEPEST_IN_STORE = 8;

export interface ParentFolder {
  readonly path: string;
  /** The name of its subfolder that holds the folder where the search began. */
  readonly subfolderName: string;
  /** It is above the root, and is looked at only because the way down from it is like that into a store. */
  readonly isOnlyForStores: boolean;
}

/** The folders above `folder`, nearest first. If it is a link to elsewhere under the root, those above that place follow. */
export async function foldersAbove(disk: Disk, folder: string, root: string | undefined): Promise<ParentFolder[]> {
  const parents = parentsByName(disk.path, folder, root);
  if (root === undefined) return parents;
  const withoutLinks = linkResolver(disk, root);
  const real = await withoutLinks(folder);
  if (real === folder) return parents;
  const known = new Set(await Promise.all(parents.map(({ path }) => withoutLinks(path))));
  return [...parents, ...parentsByName(disk.path, real, root).filter(({ path }) => !known.has(path))];
}

/** Returns a function that gives a folder's path under `root` without links. A folder elsewhere is returned as it is. */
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
  for (let depth = parents.length; depth < DEEPEST_IN_STORE && rules.dirname(child) !== child; depth++) {
    const path = rules.dirname(child);
    if (isStoreSubfolder(rules.basename(child)) && isNetworkPath(rules, path) === isNetworkPath(rules, folder))
      parents.push(parentAt(path, true));
    child = path;
  }
  return parents;
}

/** Whether a subfolder of this name holds the checksum files of its parent. */
export function holdsChecksumsOfParent(name: string): boolean {
  return (
    /^(?:ascmhl|DEBIAN|meta(?:data)?|manifests?)$|\.dist-info$/.test(name) ||
    (!name.slice(1).includes('.') && isChecksumFileName(name))
  );
}
