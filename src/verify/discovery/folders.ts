// The folders in which the checksums of a file or of a folder are looked for.
import { parentsOf } from '../../checksums/finding/base';
import { isChecksumFileName } from '../../checksums/reading/file-name';
import { isStoreSubfolder } from '../../checksums/stores';
import { isNetworkPath, type PathRules } from '../../engine/disk/disk';

/** A store's root is at most this far above one of its files. */
const DEEPEST_IN_STORE = 8;

export interface ParentFolder {
  readonly path: string;
  /** It is above the root, and is looked at only because the way down from it is like that into a store. */
  readonly isOnlyForStores: boolean;
}

/** The folders above `folder`, nearest first. */
export function foldersAbove(rules: PathRules, folder: string, root: string | undefined): ParentFolder[] {
  const parents = parentsOf(rules, { folder, root }).map((path) => ({ path, isOnlyForStores: false }));
  let child = parents.at(-1)?.path ?? folder;
  for (let depth = parents.length; depth < DEEPEST_IN_STORE && rules.dirname(child) !== child; depth++) {
    const path = rules.dirname(child);
    if (isStoreSubfolder(rules.basename(child)) && isNetworkPath(rules, path) === isNetworkPath(rules, folder))
      parents.push({ path, isOnlyForStores: true });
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
