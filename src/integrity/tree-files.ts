import { t } from '@vscode/l10n';
import { writeLine } from '../checksums/writing/write';
import { messageOf, UsageError } from '../common/errors';
import { requireAlgorithm } from '../digests/catalogue';
import { readPasted } from '../digests/pasted';
import { readAtMost, relativeName, statIfPresent, type Disk } from '../engine/disk/disk';
import type { Backend } from '../engine/engine';
import type { CreatedTree, TreeOptions } from '../engine/trees';
import { signatureFailureReason } from '../signatures/describe';
import { DEFAULT_POLICY, checksumFilesFor, type Policy } from '../verify';

/** The format of a tree, which is also the tree file's extension. */
export type TreeFormat = 'obao4' | 'obao';
export const TREE_FORMATS: readonly TreeFormat[] = ['obao4', 'obao'];

/** A tree, and the root hash that it is checked against. */
export interface TreeAndRoot {
  readonly tree: string;
  readonly root: string;
  /** The checksum file that the root came from, or `undefined` if the user gave the root. */
  readonly rootFile?: string | undefined;
}

export class MissingTreeError extends Error {}
export class MissingRootError extends Error {}

export function treeOutputs(file: string, format: TreeFormat): { tree: string; rootFile: string } {
  return { tree: `${file}.${format}`, rootFile: `${file}.b3` };
}

/** Writes a file's tree and root file. It replaces existing files, so the caller must ask the user first. */
export async function createTree(
  { engine, disk }: Backend,
  file: string,
  format: TreeFormat,
  options?: TreeOptions,
): Promise<CreatedTree & { tree: string; rootFile: string }> {
  const { tree, rootFile } = treeOutputs(file, format);
  await requireFile(disk, file);
  const created = await (
    await engine.trees()
  ).create({ file, output: tree, layout: format === 'obao' ? 'standard' : 'iroh' }, options);
  await disk.replace(rootFile, [
    `${writeLine('gnu', requireAlgorithm('blake3'), created.root, disk.path.basename(file)) ?? ''}\n`,
  ]);
  return { ...created, tree, rootFile };
}

/**
 * Returns a file's tree and root. Whichever the user did not give is looked for beside the file. The root never comes
 * from the tree itself.
 */
export async function findTreeAndRoot(
  backend: Backend,
  file: string,
  given: { tree?: string | undefined; root?: string | undefined } = {},
  trust?: Policy['trust'],
): Promise<TreeAndRoot> {
  const root = given.root === undefined ? undefined : readRoot(given.root);
  const tree = given.tree ?? (await treeBeside(backend.disk, file));
  const name = backend.disk.path.basename(file);
  if (tree === undefined)
    throw new MissingTreeError(
      t(
        '{0} has no integrity tree. That is an extra file ({0}.obao4 or {0}.obao) that Hashwright needs to find the damaged parts.',
        name,
      ),
    );
  await requireFile(backend.disk, tree);
  if (root !== undefined) return { tree, root };

  // If the tree is stored apart from its file, the root may be beside the tree.
  const saved =
    (await rootBeside(backend, file, trust)) ??
    (given.tree === undefined ? undefined : await rootBeside(backend, withoutTreeExtension(tree), trust));
  if (!saved) throw new MissingRootError(t('No saved BLAKE3 hash of {0} was found. It is usually in {0}.b3.', name));
  return { tree, ...saved };
}

/** Returns the BLAKE3 hash that nearby checksum files list for a file. The file need not exist. */
async function rootBeside(
  backend: Backend,
  file: string,
  trust: Policy['trust'],
): Promise<{ root: string; rootFile: string } | undefined> {
  const { path: rules } = backend.disk;
  const siblings = (await checksumFilesFor(backend, { path: file }, { ...DEFAULT_POLICY, trust })).read;
  const roots = siblings.flatMap(({ path, entries }) =>
    entries
      .filter(({ algorithm }) => algorithm.id === 'blake3')
      .map(({ expected }) => ({ root: expected, rootFile: path })),
  );
  const [first] = roots;
  if (roots.some(({ root }) => root !== first?.root))
    throw new MissingRootError(
      t('The checksum files in this folder have different BLAKE3 hashes for {0}.', rules.basename(file)),
    );
  for (const { path, signature } of siblings) {
    const fault = roots.some(({ rootFile }) => rootFile === path)
      ? signatureFailureReason(await signature())
      : undefined;
    if (fault !== undefined)
      throw new MissingRootError(t('The hash in {0} cannot be trusted: {1}.', rules.basename(path), fault));
  }
  return first;
}

export function readRoot(text: string): string {
  const pasted = readPasted(text);
  const root = 'error' in pasted ? undefined : pasted.candidates.find(({ algorithm }) => algorithm.id === 'blake3');
  if (!root) throw new UsageError(t('This is not a BLAKE3 hash, which has 64 hex digits.'));
  return root.digest;
}

/** Returns a sentence that says where the root came from. The root file is named relative to the folder of `file`. */
export function describeRootOrigin(disk: Disk, { rootFile }: TreeAndRoot, file: string): string {
  return rootFile === undefined
    ? t('Checked against the hash that you entered.')
    : t('Checked against the hash in {0}.', relativeName(disk.path, disk.path.dirname(file), rootFile));
}

/**
 * Throws an error that includes the path if a file cannot be read. The sidecar's errors do not say which of a request's
 * files they are about.
 */
export async function requireFile(disk: Disk, path: string): Promise<void> {
  try {
    await readAtMost(disk.read(path, (await disk.stat(path)).size), 0);
  } catch (error) {
    throw new Error(`${path}: ${messageOf(error)}`, { cause: error });
  }
}

export async function treeBeside(disk: Disk, file: string): Promise<string | undefined> {
  for (const format of TREE_FORMATS) if (await statIfPresent(disk, `${file}.${format}`)) return `${file}.${format}`;
  return undefined;
}

/**
 * Returns the path of the file that a tree belongs to, such as `a.iso` for `a.iso.obao4`. Other paths are unchanged.
 */
export function withoutTreeExtension(path: string): string {
  return path.replace(/\.obao4?$/, '');
}
