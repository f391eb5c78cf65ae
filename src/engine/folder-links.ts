// A walk does not follow a link to a folder. That hides nothing if the walk goes through that folder anyway.
import { filterInTurn } from '../common/collections';
import { isWithin, relativeName, withSeparator, type Disk } from './disk/disk';
import type { ListOptions } from './options';
import type { FailedFile, FileResult, Listing } from './results';

export interface WalkExtent {
  readonly roots: readonly string[];
  /** A folder's path ends in a separator. */
  readonly leftOut: readonly string[];
  /** The files that were found. Give them if `.gitignore` files counted, since `leftOut` does not have what those left out. */
  readonly paths?: readonly string[] | undefined;
}

/** Leaves out those of a walk's failures that are links to folders which it went through. */
export function withoutWalkedLinks<Failure extends FileResult>(
  disk: Disk,
  failures: readonly Failure[],
  walked: WalkExtent,
): Promise<Failure[]> {
  return filterInTurn(
    failures,
    async ({ path, error }) => error?.code !== 'folderLink' || !(await leadsInto(disk, path, walked)),
  );
}

/** What the listing of a folder has really skipped. */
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
