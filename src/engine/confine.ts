import { t } from '@vscode/l10n';
import { memoized } from '../common/collections';
import { DiskError, isNetworkPath, isWithin, type Disk, type FileInfo } from './disk/disk';

const MOST_LINKS = 40;

/** Goes down from a root one name at a time, because asking the system to resolve a path would already follow it. */
export function confinedDisk(disk: Disk, roots: readonly string[]): Disk {
  const outside = (): DiskError =>
    new DiskError('outside', t('Outside the workspace, so not read without being asked.'));
  const knownFolder = memoized((path: string) => resolve(path, 0));

  interface Resolved {
    path: string;
    info?: FileInfo;
  }

  async function resolve(path: string, links: number): Promise<Resolved> {
    if (isNetworkPath(disk.path, path) || !roots.some((root) => isWithin(disk.path, root, path))) throw outside();
    const parent = disk.path.dirname(path);
    if (parent === path || !roots.some((root) => isWithin(disk.path, root, parent))) return { path };
    const folder = await (links === 0 ? knownFolder(parent) : resolve(parent, links));
    return step(folder.path, disk.path.basename(path), links);
  }

  async function step(folder: string, name: string, links: number): Promise<Resolved> {
    const path = disk.path.join(folder, name);
    if (!roots.some((root) => isWithin(disk.path, root, path))) throw outside();
    if (name === '..' || name === '.' || name === '' || roots.includes(path)) return { path };
    const info = await disk.statLink(path);
    if (info.kind !== 'link') return { path, info };
    if (links >= MOST_LINKS || ++linksFollowed > 1_000_000) throw new DiskError('io', t('Too many levels of links.'));

    // A `..` in the target applies after the links before it, so the target cannot be tidied as text.
    const target = await disk.readLink(path);
    const root = disk.path.isAbsolute(target)
      ? roots.find((root) => (target + disk.path.sep).startsWith(root + disk.path.sep))
      : undefined;
    if (isNetworkPath(disk.path, target) || (disk.path.isAbsolute(target) && root === undefined)) throw outside();
    let resolved: Resolved = { path: root ?? folder };
    for (const part of target.slice(root?.length).split(disk.path.sep === '/' ? '/' : /[\\/]/)) {
      resolved = await step(resolved.path, part, links + 1);
    }
    return resolved;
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
    list: async (folder) => disk.list(await inside(folder)),
    async *read(path, start) {
      yield* disk.read(await inside(path), start);
    },
    replace: refuse,
    rename: refuse,
    remove: refuse,
  };
}
