import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { formatSize, escapeControls } from '../../common/text';
import { relativeName } from '../../engine/disk/disk';
import { planReplacement } from '../../integrity/replacing';
import { createTree, treeBeside, type TreeFormat } from '../../integrity/tree-files';
import { unsavedNote } from '../documents';
import { confirm, inBackground, escapeNotification, withProgress, cancelCommand } from '../messages';
import { rerunCommand } from '../panel/rerun';
import { describeFolder } from '../panel/inputs';
import type { Services } from '../services';
import { treeTargets, type TreeTarget } from './tree-targets';

/**
 * Creates an integrity tree for each selected file. The format is `.obao4`, unless the file already has an `.obao`
 * tree.
 */
export async function createTreeCommand(services: Services, args: readonly unknown[]): Promise<void> {
  for (const file of await treeTargets(services, args, t('Create Integrity Tree'))) {
    const old = file.tree ?? (await treeBeside(file.fileSystem.backend.disk, file.path));
    const format = old?.endsWith('.obao') ? 'obao' : 'obao4';
    if (await mayCreate(file, format)) await create(services, file, format);
  }
}

/**
 * Checks whether to create the tree. It first compares the file with its old tree, tells the user the result, and asks
 * for confirmation.
 */
async function mayCreate({ uri, fileSystem, path, name, tree }: TreeTarget, format: TreeFormat): Promise<boolean> {
  const knownTree = tree ?? fileSystem.chosenTrees.get(path)?.tree;
  const rules = fileSystem.backend.disk.path;
  const { existing, contradictedBy } = await withProgress(t('Checking {0}…', name), (work) =>
    planReplacement(fileSystem.backend, path, format, { ...work, knownTree }),
  );
  const names = existing.map((file) => rules.basename(file)).join(', ');
  if (contradictedBy === undefined) {
    const detail = t('{0} shows no sign of damage, so it is safe to replace these files: {1}', name, names);
    if (existing.length > 0) await confirm(t('Create the integrity tree of {0} again?', name), t('Replace'), detail);
    return true;
  }

  const hasTree = (knownTree ?? (await treeBeside(fileSystem.backend.disk, path))) !== undefined;
  const locate = t('Locate Damage');
  const replace = existing.length > 0 ? t('Replace Anyway') : t('Create Anyway');
  const detail = [
    t(
      'An integrity tree records the file as it is now. If the file is already damaged, the tree cannot detect that damage.',
    ),
    existing.length > 0 ? t('This would also replace the files that you need for a repair: {0}.', names) : [],
    t('Continue only if you changed the file on purpose.'),
  ];
  const chosen = await vscode.window.showWarningMessage(
    escapeNotification(
      t('{0} does not match {1}. It may be damaged.', name, relativeName(rules, rules.dirname(path), contradictedBy)),
    ),
    { modal: true, detail: escapeControls(detail.flat().join(' ')) },
    ...(hasTree ? [locate] : []),
    replace,
  );
  if (chosen === locate) inBackground(vscode.commands.executeCommand('hashwright.locateDamage', uri, [uri], { tree }));
  return (chosen ?? cancelCommand()) === replace;
}

async function create(
  { panel }: Services,
  { uri, fileSystem, path, name }: TreeTarget,
  format: TreeFormat,
): Promise<void> {
  const item = panel.addDamageMap({
    uri,
    title: name,
    subtitle: describeFolder(uri),
    again: rerunCommand('createTree', [uri]),
  });
  await item.run(async (work) => {
    const before = await fileSystem.ledger.observe(path);
    const { root, size, treeSize, tree, rootFile } = await createTree(fileSystem.backend, path, format, work);
    const written = await Promise.all([tree, rootFile].map((file) => fileSystem.ledger.observe(file)));
    const text = t('Created {0} ({1}) and {2}.', `${name}.${format}`, formatSize(treeSize), `${name}.b3`);
    item.update({
      savedRoot: root,
      length: size,
      conclusion: { tone: 'good', text },
      notes: [
        t(
          'These two files record the hash of each part of the file, so that damage can be found and repaired later. Keep copies of both on another disk.',
        ),
        unsavedNote(uri) ?? [],
      ].flat(),
      // From now on, running the item again compares the file with this tree instead of replacing the tree.
      again: rerunCommand('locateDamage', [uri], { tree }),
    });
    item.setDependencies([before, ...written]);
    await item.checkForChanges();
  });
}
