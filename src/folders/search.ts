import { isProofWhenGuessed, withPartSizes, type DigestCandidate } from '../digests/candidates';
import type { Expectation } from '../digests/pasted';
import { needsNativeEngine, type Backend } from '../engine/engine';
import { expandFolders } from '../engine/expand';
import { byteProgress } from '../engine/progress';
import type { FailedFile } from '../engine/results';
import type { FolderWorkOptions } from './content';

export interface HashSearchResult {
  readonly matches: readonly (DigestCandidate & { readonly path: string; readonly size: number })[];
  readonly searched: number;
  readonly skipped: readonly FailedFile[];
}

/**
 * Searches folders for files with a given hash. It tries the most likely algorithm on every file first, and the others
 * only if that finds nothing.
 */
export async function findByDigest(
  backend: Backend,
  folders: readonly string[],
  { candidates: pasted, isStated }: Expectation,
  { signal, onProgress }: FolderWorkOptions = {},
): Promise<HashSearchResult> {
  const candidates = pasted.flatMap((candidate) => withPartSizes(candidate, undefined));
  const unsupported = await backend.engine.lacks(candidates.map(({ algorithm }) => algorithm.id));
  const usable = candidates.filter(
    ({ algorithm }) => (isStated || isProofWhenGuessed(algorithm)) && !unsupported.includes(algorithm.id),
  );
  if (usable.length === 0) throw new Error(needsNativeEngine(candidates[0]?.algorithm.label ?? ''));
  const { files, skipped } = await expandFolders(backend, folders, { signal, skipGit: true });

  let search: HashSearchResult = { matches: [], searched: 0, skipped };
  for (const round of [usable.slice(0, 1), usable.slice(1)]) {
    if (round.length === 0 || search.matches.length > 0) break;
    const algorithms = round.map(({ algorithm }) => algorithm.id);
    const results = await backend.engine.hashFiles(
      files.map(({ path }) => path),
      algorithms,
      { signal, ...byteProgress(files, onProgress) },
    );
    const matches = results.flatMap((file) => {
      const match = file.error
        ? undefined
        : round.find(({ algorithm, digest }) => file.digests[algorithm.id] === digest);
      return match && !file.error ? [{ ...match, path: file.path, size: file.size }] : [];
    });
    const failures = results.filter((file) => file.error !== undefined);
    search = { matches, searched: files.length - failures.length, skipped: [...skipped, ...failures] };
  }
  return search;
}
