// The Locate Damage and Verify Range commands.
import { t } from '@vscode/l10n';
import { itemAt } from '../../common/collections';
import { statIfPresent } from '../../engine/disk/disk';
import type { ByteRange } from '../../engine/engine';
import { locateDamage, verifyRange, type DamageReport } from '../../integrity/locate';
import { describeRootOrigin, type TreeAndRoot } from '../../integrity/tree-files';
import { resultOfDamage } from '../../present/panel/damage';
import { unsavedNote } from '../documents';
import { rerunCommand, optionsIn } from '../panel/rerun';
import { describeFolder } from '../panel/inputs';
import { requireSingleFile } from '../pickers';
import type { Services } from '../services';
import { askForRange } from './hash-text';
import { askForTrust, rememberTrust, treeTargets, type TreeTarget } from './tree-targets';

/**
 * Locates the damage in each selected file and shows it in a card. Returns the first result that is not `intact`, or
 * else the first result.
 */
export async function locateDamageCommand(
  services: Services,
  args: readonly unknown[],
): Promise<DamageReport | undefined> {
  const runs: Promise<DamageReport | undefined>[] = [];
  for (const file of await treeTargets(services, args, t('Locate Damage')))
    runs.push(showDamage(services, file, await askForTrust(services, file), undefined));
  const results = await Promise.all(runs);
  const notIntact = results.filter((damage) => damage?.verdict !== 'intact');
  return notIntact.length > 0 ? notIntact[0] : results[0];
}

export async function verifyRangeCommand(
  services: Services,
  args: readonly unknown[],
): Promise<DamageReport | undefined> {
  const files = await treeTargets(services, args, t('Verify Range'));
  requireSingleFile(files.map(({ uri }) => uri));
  const file = itemAt(files, 0);
  const trust = await askForTrust(services, file);
  const range = optionsIn(args).range ?? (await askForRange(t('Verify a range of {0}', file.name)));
  return showDamage(services, file, trust, range);
}

function showDamage(
  { panel }: Services,
  file: TreeTarget,
  trust: TreeAndRoot,
  range: ByteRange | undefined,
): Promise<DamageReport | undefined> {
  const { uri, name, fileSystem, path, tree } = file;
  const command = range ? 'verifyRange' : 'locateDamage';
  const subtitle = `${describeFolder(uri)} · ${range ? t('Verify Range') : t('Locate Damage')}`;
  const item = panel.addDamageMap({ uri, title: name, subtitle, again: rerunCommand(command, [uri], { tree, range }) });
  return item.run(async (work) => {
    // Offer a repair if the file is missing, because a deleted file can be rebuilt from its copies.
    item.update({ canRepair: !(await statIfPresent(fileSystem.backend.disk, path)) });
    const files = [path, trust.tree, trust.rootFile ?? []].flat();
    const dependencies = await Promise.all(files.map((own) => fileSystem.ledger.observe(own)));
    const damage = await (range
      ? verifyRange(fileSystem.backend, path, trust, range, work)
      : locateDamage(fileSystem.backend, path, trust, work));
    const found = resultOfDamage(damage);
    item.update({
      ...found,
      notes: [...found.notes, describeRootOrigin(fileSystem.backend.disk, trust, path), unsavedNote(uri) ?? []].flat(),
      again: rerunCommand(command, [uri], { ...rememberTrust(file, trust), range }),
    });
    item.setDependencies(dependencies);
    await item.checkForChanges();
    return item.freshness.isOutOfDate && damage.verdict === 'intact' ? { ...damage, verdict: 'unknown' } : damage;
  });
}
