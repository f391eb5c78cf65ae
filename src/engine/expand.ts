import { eachLimited } from '../common/pace';
import { statIfPresent } from './disk/disk';
import type { Backend } from './engine';
import type { ListOptions } from './options';
import type { Listing } from './results';

/** Replaces each folder in `paths` with the files under it. Any other path is kept, even if it does not exist. */
export async function expandFolders(
  { engine, disk }: Backend,
  paths: readonly string[],
  options: ListOptions = {},
): Promise<Listing> {
  const listings = new Array<Listing>(paths.length);
  await eachLimited(paths.entries(), 8, async ([index, path]) => {
    const info = await statIfPresent(disk, path);
    listings[index] =
      info?.kind === 'folder'
        ? await engine.listFiles(path, options)
        : { files: [{ path, size: info?.size ?? 0 }], skipped: [], leftOut: [] };
  });
  const joined = <T>(part: (listing: Listing) => readonly T[]): readonly T[] =>
    listings.length === 1 && listings[0] ? part(listings[0]) : listings.flatMap(part);
  return {
    files: joined(({ files }) => files),
    skipped: joined(({ skipped }) => skipped),
    leftOut: joined(({ leftOut }) => leftOut),
  };
}
