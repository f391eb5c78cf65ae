import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { itemAt } from '../../common/collections';
import { statIfPresent } from '../../engine/disk/disk';
import { repair } from '../../integrity/repair';
import { describeRootOrigin, treeBeside } from '../../integrity/tree-files';
import { resultOfRepair } from '../../present/panel/damage';
import { baseName, parentOf } from '../documents';
import { cancelCommand } from '../messages';
import { rerunCommand, optionsIn } from '../panel/rerun';
import { pickFiles } from '../pickers';
import type { Services } from '../services';
import { commonFileSystemOf } from './selected';
import { askForTrust, rememberTrust, treeTargets, type TreeTarget } from './tree-targets';

/** Repairs the clicked file from the other selected files. If there are no others, it asks the user for copies. */
export async function repairCommand(services: Services, args: readonly unknown[]): Promise<void> {
  const selected = await deletedFirst(await treeTargets(services, args, t('Repair')));
  const file = itemAt(selected, 0);
  const { uri, fileSystem, path, name } = file;
  const { disk } = fileSystem.backend;
  commonFileSystemOf(
    services.fileSystems,
    selected.map((target) => target.uri),
  );
  const trust = await askForTrust(services, { ...file, tree: await treeAmong(selected) });

  // Skip a selected tree whose file is missing, because there is no copy to read.
  const present: vscode.Uri[] = [];
  for (const other of selected.slice(1)) if (await statIfPresent(disk, other.path)) present.push(other.uri);
  const title = t('Other copies of {0}', name);
  const copies = present.length > 0 ? present : await pickFiles(t('Use'), { many: true, title, near: parentOf(uri) });
  commonFileSystemOf(services.fileSystems, [uri, ...copies]);

  // A deleted file is restored under its original name. An unfinished repair can be resumed only under the same output
  // name.
  const isDeleted = !(await statIfPresent(disk, path));
  const newName = isDeleted ? name : name.replace(/(?:\.tar)?(?:\.[^.]+)?$/, '.repaired$&');
  const defaultUri = fileSystem.uriOf(optionsIn(args).output ?? disk.path.join(disk.path.dirname(path), newName));
  const target =
    (await vscode.window.showSaveDialog({ title: t('Save the repaired file as'), defaultUri })) ?? cancelCommand();
  const output = fileSystem.pathOf(target);

  const heading = { uri, title: baseName(target), subtitle: t('Repair of {0}', name) };
  const item = services.panel.addDamageMap({
    ...heading,
    again: rerunCommand('repair', [uri], { tree: trust.tree, output }),
  });
  await item.run(async (work) => {
    const sources = [...(isDeleted ? [] : [path]), ...copies.map((copy) => fileSystem.pathOf(copy))];
    const result = await repair(fileSystem.backend, sources, trust, output, work);
    const options = rememberTrust(file, trust);
    const found = resultOfRepair(disk.path, result);
    if (result.isComplete) item.setDependencies([await fileSystem.ledger.observe(output)]);
    item.update({
      ...found,
      notes: [...found.notes, describeRootOrigin(disk, trust, path)],
      again: result.isComplete
        ? rerunCommand('locateDamage', [target], options)
        : rerunCommand('repair', [uri], { ...options, output }),
    });
  });
}

/**
 * Moves a deleted file to the front. If a tree is selected and its file is missing from beside the copies, that is the
 * file to repair.
 */
async function deletedFirst(files: readonly TreeTarget[]): Promise<TreeTarget[]> {
  for (const file of files) {
    const isOwnName = files.every((other) => other === file || other.name !== file.name);
    if (isOwnName && !(await statIfPresent(file.fileSystem.backend.disk, file.path)))
      return [file, ...files.filter((other) => other !== file)];
  }
  return [...files];
}

/** Returns the tree that the user chose, or else a tree beside any of the copies. */
async function treeAmong(files: readonly TreeTarget[]): Promise<string | undefined> {
  const chosen = files.find(({ tree }) => tree !== undefined)?.tree;
  if (chosen !== undefined) return chosen;
  for (const { fileSystem, path } of files) {
    const tree = await treeBeside(fileSystem.backend.disk, path);
    if (tree !== undefined) return tree;
  }
  return undefined;
}
