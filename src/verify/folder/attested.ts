// The files of a folder that attestations are about. An attestation's name need not be like theirs.
import { memoized } from '../../common/collections';
import { eachLimited } from '../../common/pace';
import type { Disk } from '../../engine/disk/disk';
import {
  attestationsAmong,
  scanFolder,
  subjectsAmong,
  type FolderScan,
  type FolderScanner,
} from '../../signatures/attestations';
import type { NamesByFolder } from './names-by-folder';

/** If more folders than this have JSON files with ordinary names, only the top folder's are read. */
const MOST_FOLDERS_WITH_JSON = 32;

export interface Attested {
  readonly paths: readonly string[];
  /** Scans each folder only once, and lists none that the walk has listed. */
  readonly scanFolder: FolderScanner;
}

/** `chances` has the folders with a file that `mayHoldAttestations`. */
export async function findAttested(
  disk: Disk,
  root: string,
  folders: NamesByFolder,
  chances: Record<'likely' | 'possibly', ReadonlySet<string>>,
  signal: AbortSignal | undefined,
): Promise<Attested> {
  const scan = memoized(async (folder: string): Promise<FolderScan> => {
    const names = folders.namesIn(folder);
    if (!names) return scanFolder(disk, folder);
    const hasChance = chances.likely.has(folder) || chances.possibly.has(folder);
    return {
      attestations: hasChance ? await attestationsAmong(disk, folder, [...names.keys()]) : [],
      mayHaveSignatures: true,
    };
  });
  const withJson = chances.possibly.size > MOST_FOLDERS_WITH_JSON ? [root] : chances.possibly;
  const paths: string[] = [];
  await eachLimited(new Set([...chances.likely, ...withJson]), 4, async (folder) => {
    signal?.throwIfAborted();
    for (const attestation of (await scan(folder)).attestations)
      paths.push(...subjectsAmong(disk, attestation, folders.namesIn(folder)?.keys() ?? []));
  });
  return { paths, scanFolder: scan };
}
