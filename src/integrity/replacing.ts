// A tree made from a damaged file cannot detect that damage, so a file is compared with its old tree before that is replaced.
import { loadChecksumBytes, chunksOfList } from '../checksums/load';
import { existingOf } from '../engine/disk/disk';
import type { Backend } from '../engine/engine';
import { hashOneFile } from '../engine/hashing';
import type { TreeOptions } from '../engine/trees';
import { locateDamage } from './locate';
import { MissingRoot, requireFile, rootBeside, treeBeside, treeOutputs, type TreeFormat } from './tree-files';

export interface Replacement {
  /** The files that a new tree would replace. */
  readonly existing: readonly string[];
  /** The checksum file or the old tree that the file does not match. */
  readonly contradictedBy: string | undefined;
}

/** It reads the file only if there is an old tree or root to compare it with. */
export async function planReplacement(
  backend: Backend,
  file: string,
  format: TreeFormat,
  { signal, onProgress }: TreeOptions = {},
): Promise<Replacement> {
  const { disk, engine } = backend;
  await requireFile(disk, file);
  const outputs = treeOutputs(file, format);
  const existing = await existingOf(disk, [outputs.tree, outputs.rootFile]);
  const tree = existing.includes(outputs.tree) ? outputs.tree : await treeBeside(disk, file);
  const saved = existing.includes(outputs.rootFile) ? await rootsIn(backend, outputs.rootFile) : [];
  const listed = await rootBeside(backend, file, undefined).catch((error: unknown) => {
    if (error instanceof MissingRoot) return undefined;
    throw error;
  });
  if (listed) saved.push(listed);
  if (saved.length === 0 && tree === undefined) return { existing, contradictedBy: undefined };

  const { digests } = await hashOneFile(engine, file, ['blake3'], {
    signal,
    onProgress: (_, bytesDone, size) => onProgress?.(bytesDone / size),
  });
  const root = digests['blake3'] ?? '';
  if (saved.length > 0 || tree === undefined)
    return { existing, contradictedBy: saved.find((other) => other.root !== root)?.rootFile };

  // The root has been lost. The tree is of this very file only if it leads to the file's present hash.
  const damage = await locateDamage(backend, file, { tree, root }, { signal, onProgress }).catch(() => undefined);
  signal?.throwIfAborted();
  return { existing, contradictedBy: damage?.verdict === 'intact' ? undefined : tree };
}

/** Every hash in the file that would be overwritten counts, whatever name it is listed under. */
async function rootsIn({ disk }: Backend, rootFile: string): Promise<{ root: string; rootFile: string }[]> {
  const where = { path: rootFile, folder: disk.path.dirname(rootFile) };
  const { entries } = await loadChecksumBytes(disk, chunksOfList(disk, rootFile), where);
  return entries.map(({ expected }) => ({ root: expected, rootFile }));
}
