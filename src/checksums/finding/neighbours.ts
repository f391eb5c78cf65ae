import { statIfPresent } from '../../engine/disk/disk';
import type { SiblingFiles } from '../reading/list';
import { hasExtension } from '../reading/heuristics';
import { parentsOf } from './base';
import type { ListLocation } from './path-restrictions';
import { isAbsoluteName, toForwardSlashes, type FolderListings } from './folders';

/**
 * Returns the file lookups for a reader. Reading happens before the base folder is chosen, so they allow for every
 * possible base.
 */
export function neighboursOf(folders: FolderListings, where: ListLocation): SiblingFiles {
  const { disk } = folders;
  const home = where.base ?? where.folder;
  const bases = [home, ...(where.base === undefined ? parentsOf(disk.path, where) : [])];
  const fileAt = async (base: string, name: string): Promise<string | undefined> => {
    const [path] = await folders.match(base, name);
    // A name without an extension must be a file, because a heading such as `Windows` is often also a folder's name.
    return path !== undefined && (hasExtension(path) || (await statIfPresent(disk, path))?.kind === 'file')
      ? path
      : undefined;
  };
  return {
    names: (folder = '') => folders.namesIn(folder === '' ? home : folders.pathOf(home, folder)),
    canList: (folder) => folders.canList(folder === '' ? home : folders.pathOf(home, folder)),
    async find(name) {
      for (const base of bases) {
        const path = await fileAt(base, name);
        if (path !== undefined) return path;
      }
      const text = toForwardSlashes(name);
      // Strip only folders from the start of the name, not words.
      const folder = isAbsoluteName(text) ? /[^/]*\/+/y : /[\p{L}\d_.][^/\s:"'`]*\/+/uy;
      while (folder.test(text) && folder.lastIndex < 1024) {
        const path = await fileAt(home, text.slice(folder.lastIndex));
        if (path !== undefined) return path;
      }
      return undefined;
    },
  };
}
