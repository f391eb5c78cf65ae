import { t } from '@vscode/l10n';
import { memoized } from '../common/collections';
import { DiskError, withSeparator, type Disk, type FileInfo } from './disk/disk';
import { SameFiles } from './disk/same-file';

const MAX_LINKS = 40;

/**
 * Returns a disk that refuses every path outside `roots`. It resolves a path from its root one name at a time, because
 * asking the system to resolve it would already follow its links. A network path is allowed only under a root that is a
 * network path.
 */
export function confinedDisk(disk: Disk, roots: readonly string[]): Disk {
  const outside = (): DiskError =>
    new DiskError('outside', t('Not checked automatically, because it is outside the workspace.'));
  const knownFolder = memoized((path: string) => resolve(path, 0));

  const { sep } = disk.path;
  const sameFiles = new SameFiles(disk);
  const prefixes = roots.map((root) => withSeparator(disk.path, root));
  const isInside = (path: string): boolean => roots.includes(path) || prefixes.some((root) => path.startsWith(root));

  interface Resolved {
    path: string;
    info?: FileInfo;
  }

  /**
   * Splits an absolute path into its root and the rest. The path may spell the root differently, such as in another
   * letter case.
   */
  async function splitAtRoot(path: string): Promise<[string, string]> {
    for (const root of roots) {
      const rest = await sameFiles.restUnder(root, sep === '/' ? path : path.replaceAll('/', sep));
      if (rest !== undefined) return [root, rest];
    }
    throw outside();
  }

  async function resolve(path: string, links: number): Promise<Resolved> {
    if (!isInside(path)) {
      const [root, rest] = await splitAtRoot(path);
      return follow(root, rest, links);
    }
    const parent = disk.path.dirname(path);
    if (parent === path || !isInside(parent)) return { path };
    const folder = await (links === 0 ? knownFolder(parent) : resolve(parent, links));
    return step(folder.path, disk.path.basename(path), links);
  }

  /**
   * Follows `names` one at a time. A `..` applies after the links before it, so `names` cannot be normalized as text.
   */
  async function follow(folder: string, names: string, links: number): Promise<Resolved> {
    let resolved: Resolved = { path: folder };
    for (const name of names.split(sep === '/' ? '/' : /[\\/]/)) resolved = await step(resolved.path, name, links);
    return resolved;
  }

  async function step(folder: string, name: string, links: number): Promise<Resolved> {
    const path = disk.path.join(folder, name);
    if (!isInside(path)) throw outside();
    if (name === '..' || name === '.' || name === '' || roots.includes(path)) return { path };
    const info = await disk.statLink(path);
    if (info.kind !== 'link') return { path, info };
    if (links >= MAX_LINKS || ++linksFollowed > 1_000_000)
      throw new DiskError('io', t('Too many levels of symbolic links.'));

    const target = await disk.readLink(path);
    const [start, names] = disk.path.isAbsolute(target) ? await splitAtRoot(target) : [folder, target];
    return follow(start, names, links + 1);
  }

  let linksFollowed = 0;
  const refuse = (): Promise<never> => Promise.reject(outside());
  const inside = async (path: string): Promise<string> => (await resolve(path, 0)).path;
  const stat = async (path: string): Promise<FileInfo> => {
    const resolved = await resolve(path, 0);
    return resolved.info ?? disk.stat(resolved.path);
  };
  return {
    path: disk.path,
    stat,
    statLink: async (path) =>
      disk.statLink(disk.path.join(await inside(disk.path.dirname(path)), disk.path.basename(path))),
    readLink: refuse,
    realPath: inside,
    list: async (folder) => disk.list(await inside(folder)),
    async *read(path, start) {
      yield* disk.read(await inside(path), start);
    },
    replace: refuse,
    rename: refuse,
    remove: refuse,
  };
}
