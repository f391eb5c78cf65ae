import type { Engine, ListedFile } from '../engine/engine';
import type { Filter } from '../engine/filter';
import type { CancelOptions } from '../engine/options';
import { byteProgress } from '../engine/progress';
import type { FailedFile } from '../engine/results';

export interface FolderWorkOptions extends CancelOptions {
  readonly filter?: Filter | undefined;
  readonly onProgress?: ((fraction: number) => void) | undefined;
}

/** Hashes files, and returns their hashes by path. The files that cannot be read are added to `failures` instead. */
export async function digestsByPath(
  engine: Engine,
  files: readonly ListedFile[],
  algorithm: string,
  failures: FailedFile[],
  { signal, onProgress, firstBytes }: FolderWorkOptions & { firstBytes?: number },
): Promise<Map<string, string>> {
  const range = firstBytes === undefined ? undefined : { start: 0, length: firstBytes };
  const digests = new Map<string, string>();
  for (const result of await engine.hashFiles(
    files.map(({ path }) => path),
    [algorithm],
    { signal, range, ...byteProgress(files, onProgress) },
  )) {
    if (result.error) failures.push(result);
    else digests.set(result.path, result.digests[algorithm] ?? '');
  }
  return digests;
}
