// A walk does not follow a link to a folder. This file finds the links for which that is harmless, because the walk
// visits the target folder anyway.
import { filterAsync } from '../common/collections';
import { isWithin, relativeName, withSeparator, type Disk } from './disk/disk';
import type { ListOptions } from './options';
import type { FailedFile, HashResult, Listing } from './results';

export interface WalkExtent {
  readonly roots: readonly string[];
  /** The excluded paths. A folder's path ends in a separator. */
  readonly leftOut: readonly string[];
  /**
   * The files that were found. Pass them if `.gitignore` files were used, because `leftOut` does not include what those
   * excluded.
   */
  readonly paths?: readonly string[] | undefined;
}

/** Removes from a walk's failures the links to folders that the walk visited. */
export function withoutWalkedLinks<Failure extends HashResult>(
  disk: Disk,
  failures: readonly Failure[],
  walked: WalkExtent,
): Promise<Failure[]> {
  return filterAsync(
    failures,
    async ({ path, error }) => error?.code !== 'folderLink' || !(await leadsInto(disk, path, walked)),
  );
}

/** Returns the files that a folder's listing skipped, without the links to folders that it visited. */
export function skippedOf(
  disk: Disk,
  folder: string,
  listing: Listing,
  { honourGitignore }: ListOptions,
): Promise<FailedFile[]> {
  const paths = honourGitignore ? listing.files.map(({ path }) => path) : undefined;
  return withoutWalkedLinks(disk, listing.skipped, { roots: [folder], leftOut: listing.leftOut, paths });
}

async function leadsInto(disk: Disk, link: string, { roots, leftOut, paths }: WalkExtent): Promise<boolean> {
  const rules = disk.path;
  const realPathOf = async (path: string): Promise<string | undefined> => disk.realPath?.(path).catch(() => undefined);
  const target = await realPathOf(link);
  if (target === undefined) return false;
  for (const root of roots) {
    const realRoot = await realPathOf(root);
    if (realRoot === undefined || !isWithin(rules, realRoot, target)) continue;
    const name = relativeName(rules, realRoot, target);
    const prefix = withSeparator(rules, rules.join(root, name));
    const isLeftOut = leftOut.some((path) => path.endsWith(rules.sep) && prefix.startsWith(path));
    if (!isLeftOut && !name.split('/').includes('.git') && (paths?.some((path) => path.startsWith(prefix)) ?? true))
      return true;
  }
  return false;
}
