// The Locate Damage and Verify Range commands.
import { t } from '@vscode/l10n';
import { itemAt } from '../../common/collections';
import { statIfPresent } from '../../engine/disk/disk';
import type { ByteRange } from '../../engine/engine';
import { locateDamage, verifyRange, type Damage } from '../../integrity/locate';
import { describeRootOrigin, type Trust } from '../../integrity/tree-files';
import { resultOfDamage } from '../../present/panel/damage';
import { unsavedNote } from '../documents';
import { again, optionsIn } from '../panel/again';
import { describeFolder } from '../panel/inputs';
import { onlyOne } from '../pickers';
import type { Services } from '../services';
import { askForRange } from './hash-text';
import { askForTrust, rememberTrust, treeTargets, type TreeTarget } from './tree-targets';

/**
 * Locates the damage in each selected file and shows it in a card. Returns the first result that is not `intact`, or
 * else the first result.
 */
export async function locateDamageCommand(services: Services, args: readonly unknown[]): Promise<Damage | undefined> {
  const runs: Promise<Damage | undefined>[] = [];
  for (const file of await treeTargets(services, args, t('Locate Damage')))
    runs.push(showDamage(services, file, await askForTrust(services, file), undefined));
  const results = await Promise.all(runs);
  const notIntact = results.filter((damage) => damage?.verdict !== 'intact');
  return notIntact.length > 0 ? notIntact[0] : results[0];
}

export async function verifyRangeCommand(services: Services, args: readonly unknown[]): Promise<Damage | undefined> {
  const files = await treeTargets(services, args, t('Verify Range'));
  onlyOne(files.map(({ uri }) => uri));
  const file = itemAt(files, 0);
  const trust = await askForTrust(services, file);
  const range = optionsIn(args).range ?? (await askForRange(t('Verify a range of {0}', file.name)));
  return showDamage(services, file, trust, range);
}

function showDamage(
  { panel }: Services,
  file: TreeTarget,
  trust: Trust,
  range: ByteRange | undefined,
): Promise<Damage | undefined> {
  const { uri, name, place, path, tree } = file;
  const command = range ? 'verifyRange' : 'locateDamage';
  const subtitle = `${describeFolder(uri)} · ${range ? t('Verify Range') : t('Locate Damage')}`;
  const item = panel.addDamageMap({ uri, title: name, subtitle, again: again(command, [uri], { tree, range }) });
  return item.run(async (work) => {
    // Offer a repair if the file is missing, because a deleted file can be rebuilt from its copies.
    item.change({ canRepair: !(await statIfPresent(place.backend.disk, path)) });
    const files = [path, trust.tree, trust.rootFile ?? []].flat();
    const dependencies = await Promise.all(files.map((own) => place.ledger.observe(own)));
    const damage = await (range
      ? verifyRange(place.backend, path, trust, range, work)
      : locateDamage(place.backend, path, trust, work));
    const found = resultOfDamage(damage);
    item.change({
      ...found,
      notes: [...found.notes, describeRootOrigin(place.backend.disk, trust, path), unsavedNote(uri) ?? []].flat(),
      again: again(command, [uri], { ...rememberTrust(file, trust), range }),
    });
    item.dependOn(dependencies);
    await item.compare();
    return item.freshness.isOutOfDate && damage.verdict === 'intact' ? { ...damage, verdict: 'unknown' } : damage;
  });
}
