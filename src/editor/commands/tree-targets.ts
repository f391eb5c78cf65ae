// Resolves what the user selected to a file, its integrity tree, and the root hash that the tree is checked against.
import { t } from '@vscode/l10n';
import type * as vscode from 'vscode';
import { itemAt } from '../../common/collections';
import { statIfPresent } from '../../engine/disk/disk';
import {
  findTreeAndRoot,
  MissingRootError,
  MissingTreeError,
  readRoot,
  treeBeside,
  withoutTreeExtension,
  type TreeAndRoot,
} from '../../integrity/tree-files';
import type { CommandOptions } from '../../present/panel/result';
import { baseName, parentOf } from '../documents';
import type { FileSystemContext } from '../engines/file-system-context';
import { confirm, escapeNotification } from '../messages';
import { optionsIn } from '../panel/rerun';
import { ask, pickFiles, targetFiles } from '../pickers';
import type { Services } from '../services';

export interface TreeTarget {
  readonly uri: vscode.Uri;
  readonly fileSystem: FileSystemContext;
  readonly path: string;
  readonly name: string;
  /** The tree's path, if the user chose it now or for an earlier run. */
  readonly tree: string | undefined;
  /** The root hash, if the user entered it for an earlier run. */
  readonly root: string | undefined;
}

/**
 * Returns the files to work on, with the clicked file first. A selected tree, or the `.b3` file beside it, resolves to
 * the file that it describes.
 */
export async function treeTargets(
  { fileSystems }: Services,
  args: readonly unknown[],
  openLabel: string,
): Promise<TreeTarget[]> {
  const { tree, root } = optionsIn(args);
  const chosen = await targetFiles(args, openLabel, (active) => fileSystems.isOnFileSystem(active));
  const isClicked = (uri: vscode.Uri): number => Number(String(uri) === String(args[0]));
  const targets = new Map<string, TreeTarget>();
  for (const picked of chosen.toSorted((a, b) => isClicked(b) - isClicked(a))) {
    const fileSystem = fileSystems.of(picked);
    // If there is no native engine, fail now, before the user is asked anything.
    await fileSystem.backend.engine.trees();
    const own = fileSystem.pathOf(picked);
    const stem = own.replace(/\.b3$/, '');
    const isRootFile = stem !== own && (await treeBeside(fileSystem.backend.disk, stem)) !== undefined;
    const path = isRootFile ? stem : withoutTreeExtension(own);
    const uri = fileSystem.uriOf(path);
    const chosenTree = isRootFile || path === own ? (targets.get(path)?.tree ?? tree) : own;
    targets.set(path, { uri, fileSystem, path, name: baseName(uri), tree: chosenTree, root });
  }
  return [...targets.values()];
}

/**
 * Finds the file's tree and root hash. The user is asked only for what is neither beside the file nor remembered from
 * an earlier run.
 */
export async function askForTrust(services: Services, file: TreeTarget): Promise<TreeAndRoot> {
  const { fileSystem, path, name } = file;
  const remembered = fileSystem.chosenTrees.get(path);
  try {
    return await findTreeAndRoot(fileSystem.backend, path, file, services.keys.trust);
  } catch (error) {
    if (error instanceof MissingRootError) {
      const tree = file.tree ?? (await treeBeside(fileSystem.backend.disk, path));
      const knownRoot = remembered?.tree === tree ? remembered?.root : undefined;
      const root =
        knownRoot ??
        (await ask(
          { title: t('The BLAKE3 hash of the undamaged file'), prompt: escapeNotification(error.message) },
          readRoot,
        ));
      return askForTrust(services, { ...file, root });
    }
    if (!(error instanceof MissingTreeError)) throw error;
    if (remembered && (await statIfPresent(fileSystem.backend.disk, remembered.tree)))
      return askForTrust(services, { ...file, tree: remembered.tree });
    const detail = t(
      'To make one, use Create Integrity Tree on an undamaged copy. An integrity tree made from a damaged file cannot detect that damage.',
    );
    await confirm(error.message, t('Choose an Integrity Tree…'), detail);
    const picked = await pickFiles(t('Use'), { title: t('The integrity tree of {0}', name), near: parentOf(file.uri) });
    return askForTrust(services, { ...file, tree: fileSystem.pathOf(itemAt(picked, 0)) });
  }
}

/**
 * Remembers the tree and the root for later runs, and returns them as command options. Call it only after the tree has
 * been verified against the root.
 */
export function rememberTrust({ fileSystem, path }: TreeTarget, { tree, root, rootFile }: TreeAndRoot): CommandOptions {
  const options = { tree, root: rootFile === undefined ? root : undefined };
  fileSystem.chosenTrees.set(path, options);
  return options;
}
