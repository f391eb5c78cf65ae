import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { itemAt } from '../../common/collections';
import { formatSize } from '../../common/text';
import { existingOf } from '../../engine/disk/disk';
import type { TreeOptions } from '../../engine/trees';
import { compareAll } from '../../freshness/ledger';
import { locateDamage, verifyRange, type Damage } from '../../integrity/locate';
import { repair } from '../../integrity/repair';
import { subtract, totalLength } from '../../integrity/spans';
import {
  createTree,
  describeRootOrigin,
  findTrust,
  MissingRoot,
  MissingTree,
  readRoot,
  treeOutputs,
  withoutTreeExtension,
  type Trust,
} from '../../integrity/tree-files';
import { baseName, isSameUri, parentOf, unsavedNote } from '../documents';
import type { Place } from '../engines/places';
import { backOut, confirmReplacing, inert, inertLabel } from '../messages';
import { fileInput } from '../panel/inputs';
import { ask, choose, pickFiles, targetFile } from '../pickers';
import type { Services } from '../services';
import { askForRange } from './hash-text';

interface Target {
  readonly keys: Services['keys'];
  readonly uri: vscode.Uri;
  readonly place: Place;
  readonly path: string;
  readonly name: string;
  /** Set if it was a tree that was chosen. */
  readonly tree: string | undefined;
}

export async function createTreeCommand(services: Services, args: readonly unknown[]): Promise<void> {
  const { uri, place, path, name } = await target(services, args, t('Create Integrity Tree'));
  const { disk } = place.backend;
  const { format } = await choose(t('Create Integrity Tree'), [
    {
      label: inertLabel(`${name}.obao4`),
      description: t('16 KiB groups, as in Iroh; 0.4% of the file'),
      format: 'obao4',
    },
    { label: inertLabel(`${name}.obao`), description: t('1 KiB chunks, standard Bao; 6% of the file'), format: 'obao' },
  ]);
  await confirmReplacing(
    (await existingOf(disk, Object.values(treeOutputs(path, format)))).map((existing) => disk.path.basename(existing)),
  );

  const input = fileInput(services.places, uri);
  let written: string | undefined;
  const card = services.panel.addCard({
    ...input,
    isPlainFile: false,
    fixed: { label: t('Root ({0})', '{0}'), algorithms: ['blake3'] },
    async hash(algorithms, work) {
      // Reading the card again must not put a tree of a since damaged file in the good one's place.
      if (written !== undefined) return input.hash(algorithms, work);
      const { root, size, treeSize } = await createTree(place.backend, path, format, work);
      written = t(
        'Wrote {0} ({1}), and the root to {2}. Keep copies of both away from this disk.',
        `${name}.${format}`,
        formatSize(treeSize),
        `${name}.b3`,
      );
      return { size, digests: { blake3: root } };
    },
    notes: () => [written ?? [], input.notes?.() ?? []].flat(),
  });
  await card.complete();
}

export async function locateDamageCommand(services: Services, args: readonly unknown[]): Promise<Damage | undefined> {
  const file = await target(services, args, t('Locate Damage'));
  const trust = await askForTrust(file);
  return showDamage(services, file, trust, ['locateDamage', t('Locate Damage')], (options) =>
    locateDamage(file.place.backend, file.path, trust, options),
  );
}

export async function verifyRangeCommand(services: Services, args: readonly unknown[]): Promise<Damage | undefined> {
  const file = await target(services, args, t('Verify Range'));
  const [trust, range] = [await askForTrust(file), await askForRange(t('Verify a range of {0}', file.name))];
  return showDamage(services, file, trust, ['verifyRange', t('Verify Range')], (options) =>
    verifyRange(file.place.backend, file.path, trust, range, options),
  );
}

export async function repairCommand(services: Services, args: readonly unknown[]): Promise<void> {
  const file = await target(services, args, t('Repair'));
  const { uri, place, path, name } = file;
  const rules = place.backend.disk.path;
  const trust = await askForTrust(file);
  const copies = await pickFiles(t('Use'), { many: true, title: t('Other copies of {0}', name), near: parentOf(uri) });
  if (!copies.every((copy) => place.holds(copy))) throw new Error(t('Both must be on the same kind of file system.'));
  const suggestion = vscode.Uri.joinPath(parentOf(uri), name.replace(/(?:\.tar)?(?:\.[^.]+)?$/, '.repaired$&'));
  const output =
    (await vscode.window.showSaveDialog({ title: t('Save the repaired file as'), defaultUri: suggestion })) ??
    backOut();

  const [{ panel }, title] = [services, baseName(output)];
  // The attempt that this one resumes.
  for (const old of panel.items)
    if (old.state.kind === 'damage' && old.state.title === title && isSameUri(old.uri, uri)) panel.remove(old);
  const item = panel.addDamageMap(uri, title, t('Repair of {0}', name));
  await item.run(async (work) => {
    const result = await repair(
      place.backend,
      [path, ...copies.map((copy) => place.pathOf(copy))],
      trust,
      place.pathOf(output),
      work,
    );
    if (result.isComplete) item.restOn([await place.ledger.observe(result.path)]);
    const { isComplete, length, lacking, resumedBytes, sources } = result;
    const text = isComplete
      ? t('Repaired: the new file matches the root.')
      : t(
          'Incomplete: {0} is in none of the copies. Repair again with other copies and the same name, and it will resume.',
          formatSize(totalLength(lacking)),
        );
    const notes = [
      ...(resumedBytes > 0 ? [t('Resumed with {0} already right.', formatSize(resumedBytes))] : []),
      ...sources.map(
        ({ path, bytes, error }) => `${rules.basename(path)}: ${error ?? t('gave {0}', formatSize(bytes))}`,
      ),
      ...(isComplete ? [] : [t('The good parts are kept in {0}.', rules.basename(result.path))]),
      describeRootOrigin(place.backend.disk, trust),
    ];
    item.change({
      length,
      bad: lacking,
      good: subtract([{ start: 0, end: length }], lacking),
      canRepair: !isComplete,
      notes,
      banner: { tone: isComplete ? 'good' : 'warning', text },
    });
  });
}

async function target({ places, keys }: Services, args: readonly unknown[], openLabel: string): Promise<Target> {
  const picked = await targetFile(args, openLabel, (active) => places.hasFiles(active));
  const uri = picked.with({ path: withoutTreeExtension(picked.path) });
  const place = places.of(uri);
  // Before any question is asked, in case there is no native engine.
  await place.backend.engine.trees();
  const tree = uri.path === picked.path ? undefined : place.pathOf(picked);
  return { uri, place, path: place.pathOf(uri), name: baseName(uri), tree, keys };
}

async function askForTrust(file: Target, given: { tree?: string; root?: string } = {}): Promise<Trust> {
  try {
    return await findTrust(file.place.backend, file.path, { tree: file.tree, ...given }, file.keys.trust);
  } catch (error) {
    if (error instanceof MissingRoot)
      return askForTrust(file, {
        ...given,
        root: await ask({ title: t('The trusted BLAKE3 hash'), prompt: inert(error.message) }, readRoot),
      });
    if (!(error instanceof MissingTree)) throw error;
    const detail = t(
      'A tree must be made from a good copy, with Create Integrity Tree. One that is made from a damaged file takes the damage for right.',
    );
    if (!(await vscode.window.showWarningMessage(inert(error.message), { modal: true, detail }, t('Choose a Tree…'))))
      backOut();
    const tree = itemAt(
      await pickFiles(t('Use'), { title: t('The integrity tree of {0}', file.name), near: parentOf(file.uri) }),
      0,
    );
    return askForTrust(file, { ...given, tree: file.place.pathOf(tree) });
  }
}

function showDamage(
  { panel }: Services,
  { uri, name, place, path, tree }: Target,
  trust: Trust,
  [command, subtitle]: readonly [string, string],
  check: (options: TreeOptions) => Promise<Damage>,
): Promise<Damage | undefined> {
  const item = panel.addDamageMap(uri, name, subtitle);
  const chosen = tree === undefined ? uri : place.uriOf(tree);
  item.change({ canRerun: true, again: { command: `hashwright.${command}`, uri: chosen.toString() } });
  return item.run(async (work) => {
    const basis = await Promise.all(
      [path, trust.tree, trust.rootFile ?? []].flat().map((file) => place.ledger.observe(file)),
    );
    const damage = await check(work);
    await compareAll(basis);
    item.restOn(basis);
    const {
      verdict,
      good,
      bad,
      unknown,
      findings: [text = '', ...more],
    } = damage;
    const tone = ({ intact: 'good', damaged: 'bad', treeDamaged: 'warning', unknown: 'warning' } as const)[verdict];
    const notes = [...more, describeRootOrigin(place.backend.disk, trust), unsavedNote(uri) ?? []].flat();
    item.change({
      length: Math.max(damage.length, damage.fileSize),
      good,
      bad,
      unknown,
      notes,
      banner: { tone, text },
      canRepair: verdict === 'damaged' || verdict === 'unknown',
    });
    return item.state.isStale && verdict === 'intact' ? { ...damage, verdict: 'unknown' } : damage;
  });
}
