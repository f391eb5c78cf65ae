// Finds the files that a new checksum file must not list, because writing it would make their hashes wrong.
import type { Algorithm } from '../../digests/catalogue';
import { leadsToOneOf, SameFiles } from '../../engine/disk/same-file';
import type { Backend } from '../../engine/engine';
import { isTemporaryFile } from '../../resume/journal';
import { signaturesBeside, subjectOfSignature } from '../../signatures/beside';
import { subjectOfFileName } from '../reading/file-name';

/**
 * Returns a function that picks the files that must not be listed, given some paths and their hashes in `algorithm`.
 * These are the `outputs` and their signatures, the `peers`, links to any of those checksum files, and Hashwright's
 * temporary files. With `isPerFile`, they also include a checksum file such as `a.zip.sha256` if `a.zip` is among the
 * paths.
 */
export async function ownFilesFinder(
  { disk, engine }: Backend,
  algorithm: Algorithm,
  outputs: readonly string[],
  peers: readonly string[],
  isPerFile: boolean,
): Promise<(paths: readonly string[], digests: readonly string[]) => Promise<Set<string>>> {
  const sameFiles = new SameFiles(disk);
  const targets = [...outputs, ...peers];
  for (const output of outputs) for (const { path } of await signaturesBeside(disk, output)) targets.push(path);
  // A link to a checksum file has the same hash as that file, so only files with such a hash need a closer look.
  const lists = targets.filter((path) => outputs.includes(path) || subjectOfSignature(path) === undefined);
  const hashed = lists.length > 0 ? await engine.hashFiles(lists, [algorithm.id]) : [];
  const targetDigests = new Set(hashed.flatMap((file) => (file.error ? [] : (file.digests[algorithm.id] ?? []))));
  const isTarget = await leadsToOneOf(disk, lists);
  return async (paths, digests) => {
    const own = new Set(paths.filter(isTemporaryFile));
    const withSameDigest =
      targetDigests.size === 0 ? [] : paths.filter((_, index) => targetDigests.has(digests[index] ?? ''));
    for (const path of withSameDigest) if (await isTarget(path)) own.add(path);
    if (isPerFile) {
      const all = new Set(paths);
      for (const path of paths)
        if (subjectOfFileName(disk.path.basename(path)) !== undefined && all.has(path.slice(0, path.lastIndexOf('.'))))
          own.add(path);
    }
    for (const target of targets) {
      // Comparing the last few characters rules out most paths before the slower same-file check.
      const ending = /[ -~]{0,3}$/.exec(target)?.[0].toLowerCase() ?? '';
      for (const path of paths.filter((path) => path.slice(path.length - ending.length).toLowerCase() === ending))
        if (await sameFiles.isSame(path, target)) own.add(path);
    }
    return own;
  };
}
