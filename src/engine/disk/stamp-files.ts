import { eachLimited } from '../../common/pace';
import { statIfPresent, type Disk } from './disk';

const STATS_AT_ONCE = 64;

/** Implements `Engine.stampFiles` with the disk's own stamps. */
export async function stampsOf(disk: Disk, paths: readonly string[]): Promise<string[]> {
  const stamps = new Array<string>(paths.length);
  await eachLimited(paths.entries(), STATS_AT_ONCE, async ([index, path]) => {
    const info = await statIfPresent(disk, path);
    stamps[index] = info?.kind === 'file' ? info.stamp : '';
  });
  return stamps;
}
