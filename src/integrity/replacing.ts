// Checks a file against its known hashes before a new tree is created. A tree made from a damaged file cannot detect
// that damage.
import { chunksOfList, loadChecksumBytes } from '../checksums/load';
import { existingOf, statIfPresent } from '../engine/disk/disk';
import type { Backend } from '../engine/engine';
import { hashOneFile } from '../engine/hashing';
import type { TreeOptions } from '../engine/trees';
import { DEFAULT_POLICY, doneOf, findListingStatus, verify } from '../verify';
import { locateDamage } from './locate';
import { requireFile, treeBeside, treeOutputs, withoutTreeExtension, type TreeFormat } from './tree-files';

export interface Replacement {
  /** The files that a new tree would replace. */
  readonly existing: readonly string[];
  /** The checksum file or the old tree that the file does not match. */
  readonly contradictedBy: string | undefined;
}

interface Options extends TreeOptions {
  /** The path of a tree for this file that is stored somewhere else. */
  readonly knownTree?: string | undefined;
}

/**
 * Finds what a new tree would replace, and whether the file contradicts a known hash. It reads the file only if there
 * is a checksum, a root or a tree to compare it with.
 */
export async function planReplacement(
  backend: Backend,
  file: string,
  format: TreeFormat,
  options: Options = {},
): Promise<Replacement> {
  const { disk } = backend;
  await requireFile(disk, file);
  const { tree, rootFile } = treeOutputs(file, format);
  const existing = await existingOf(disk, [tree, rootFile]);

  const { isListed } = await findListingStatus(backend, file, DEFAULT_POLICY);
  const outcome = isListed ? await verify(backend, { kind: 'file', path: file }, DEFAULT_POLICY, options) : undefined;
  const mismatch = outcome?.reasons.find(({ code }) => code === 'mismatch');
  if (mismatch) return { existing, contradictedBy: mismatch.source?.path ?? file };

  const rows = doneOf(outcome?.evidence.sources ?? []).flatMap((source) => [...source.rows]);
  let root = rows.find((row) => row.file?.digests['blake3'] !== undefined)?.file?.digests['blake3'];
  const rootOfFile = async (): Promise<string> => (root ??= await blake3Of(backend, file, options));
  const ownTree = existing.includes(tree) ? tree : await treeBeside(disk, file);
  const { knownTree } = options;
  let contradictedBy = await contradictionIn(backend, file, { tree: ownTree, rootFile }, rootOfFile, options);
  if (knownTree !== undefined && knownTree !== ownTree && (await statIfPresent(disk, knownTree))) {
    const known = { tree: knownTree, rootFile: treeOutputs(withoutTreeExtension(knownTree), format).rootFile };
    contradictedBy ??= await contradictionIn(backend, file, known, rootOfFile, options);
  }
  return { existing, contradictedBy };
}

/** Returns the path of the root file or the tree, if the file does not match it. Either may be missing. */
async function contradictionIn(
  backend: Backend,
  file: string,
  { tree, rootFile }: { tree: string | undefined; rootFile: string },
  rootOfFile: () => Promise<string>,
  { signal, onProgress }: TreeOptions,
): Promise<string | undefined> {
  const saved = await hashesIn(backend, rootFile);
  if (saved.length > 0) {
    const root = await rootOfFile();
    return saved.every((hash) => hash === root) ? undefined : rootFile;
  }
  if (tree === undefined) return undefined;
  // There is no saved root. The tree belongs to this exact content only if it is valid for the file's current hash.
  const trust = { tree, root: await rootOfFile() };
  const damage = await locateDamage(backend, file, trust, { signal, onProgress }).catch(() => undefined);
  signal?.throwIfAborted();
  return damage?.verdict === 'intact' ? undefined : tree;
}

/** Returns every hash in the root file, whatever name it is listed under. */
async function hashesIn({ disk }: Backend, rootFile: string): Promise<string[]> {
  if (!(await statIfPresent(disk, rootFile))) return [];
  const where = { path: rootFile, folder: disk.path.dirname(rootFile) };
  const { entries } = await loadChecksumBytes(disk, chunksOfList(disk, rootFile), where);
  return entries.map(({ expected }) => expected);
}

async function blake3Of({ engine }: Backend, file: string, { signal, onProgress }: TreeOptions): Promise<string> {
  const { digests } = await hashOneFile(engine, file, ['blake3'], {
    signal,
    onProgress: (_, bytesDone, size) => onProgress?.(bytesDone / size),
  });
  return digests['blake3'] ?? '';
}
