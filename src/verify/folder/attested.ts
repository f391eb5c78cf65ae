// Finds the files in a folder that attestations cover. An attestation need not be named after those files.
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

/** If more folders than this have JSON files with ordinary names, such files are read only in the top folder. */
const MAX_FOLDERS_WITH_JSON = 32;

export interface AttestedFiles {
  readonly paths: readonly string[];
  /** Scans each folder only once, and reuses the walk's listing where there is one. */
  readonly scanFolder: FolderScanner;
}

/**
 * Finds the attested files under `root`. `candidateFolders` has the folders that contain a file for which `mayHoldAttestations`
 * has a result.
 */
export async function findAttested(
  disk: Disk,
  root: string,
  folders: NamesByFolder,
  candidateFolders: Record<'likely' | 'possibly', ReadonlySet<string>>,
  signal: AbortSignal | undefined,
): Promise<AttestedFiles> {
  const scan = memoized(async (folder: string): Promise<FolderScan> => {
    const names = folders.namesIn(folder);
    if (!names) return scanFolder(disk, folder);
    const isCandidate = candidateFolders.likely.has(folder) || candidateFolders.possibly.has(folder);
    return {
      attestations: isCandidate ? await attestationsAmong(disk, folder, [...names.keys()]) : [],
      mayHaveSignatures: true,
    };
  });
  const withJson = candidateFolders.possibly.size > MAX_FOLDERS_WITH_JSON ? [root] : candidateFolders.possibly;
  const paths: string[] = [];
  await eachLimited(new Set([...candidateFolders.likely, ...withJson]), 4, async (folder) => {
    signal?.throwIfAborted();
    for (const attestation of (await scan(folder)).attestations)
      paths.push(...subjectsAmong(disk, attestation, folders.namesIn(folder)?.keys() ?? []));
  });
  return { paths, scanFolder: scan };
}
