import { t } from '@vscode/l10n';
import type * as vscode from 'vscode';
import { itemAt } from '../../common/collections';
import { commonFolder, statIfPresent } from '../../engine/disk/disk';
import { describeLeftOut } from '../../engine/filter';
import { compare, nameOf, summarizeComparison, type Pair } from '../../folders/compare';
import { compareAll } from '../../freshness/ledger';
import { witness } from '../../freshness/witness';
import type { Row } from '../../webview/messages';
import { baseName, parentOf } from '../documents';
import { failureRow } from '../panel/rows';
import { choose, pickFiles, selection } from '../pickers';
import type { Services } from '../services';
import { chosenFilter } from '../settings';

export async function compareCommand(services: Services, args: readonly unknown[]): Promise<boolean | undefined> {
  const [left, right] = await pickPair(services, selection(args));
  const place = services.places.of(left);
  if (!place.holds(right)) throw new Error(t('Both must be on the same kind of file system.'));
  const [leftPath, rightPath, rules] = [place.pathOf(left), place.pathOf(right), place.backend.disk.path];
  const folder = commonFolder(
    rules,
    [leftPath, rightPath].map((path) => rules.dirname(path)),
  );
  const subtitle = [leftPath, rightPath].map((path) => rules.relative(folder, path)).join(' ↔ ');
  const table = services.panel.addTable(place.uriOf(folder), t('Comparison'), subtitle, 'comparison');
  const run = (): Promise<boolean | undefined> =>
    table.run(async (work) => {
      table.change({ banner: undefined, canRerun: true });
      const { backend, states } = witness(place.backend, place.ledger);
      const comparison = await compare(backend, leftPath, rightPath, { ...work, filter: chosenFilter(rules) });
      const { pairs, skipped, isSame } = comparison;
      await compareAll(states.values());
      table.restOn([...states.values()]);
      table.replaceRows([
        ...pairs.map(toRow),
        ...skipped.map((failure) => failureRow(rules, folder, failure, 'skipped')),
      ]);
      const tone = isSame ? 'good' : pairs.every(({ relation }) => relation === 'same') ? 'warning' : 'bad';
      table.change({
        banner: { tone, text: summarizeComparison(comparison) },
        notes: describeLeftOut(comparison.leftOut),
      });
      return isSame;
    });
  table.rerun = run;
  return run();
}

async function pickPair({ places }: Services, given: vscode.Uri[]): Promise<[vscode.Uri, vscode.Uri]> {
  if (given.length > 2) throw new Error(t('Select one or two files or folders to compare.'));
  const isFolder = async (uri: vscode.Uri): Promise<boolean> =>
    (await statIfPresent(places.of(uri).backend.disk, places.of(uri).pathOf(uri)))?.kind === 'folder';
  const kinds = [
    { label: t('Two files'), folders: false },
    { label: t('Two folders'), folders: true },
  ];
  const folders = given[0] ? await isFolder(given[0]) : (await choose(t('Compare'), kinds)).folders;
  const left = given[0] ?? itemAt(await pickFiles(t('Compare'), { folders }), 0);
  return [
    left,
    given[1] ??
      itemAt(
        await pickFiles(t('Compare'), { folders, title: t('Compare {0} with', baseName(left)), near: parentOf(left) }),
        0,
      ),
  ];
}

function toRow(pair: Pair, order: number): Row {
  const { relation, left, right } = pair;
  const shown = relation === 'moved' ? right : (left ?? right);
  const note = relation === 'moved' ? t('Now at {0}', right?.name ?? '') : undefined;
  return {
    order,
    status: relation,
    name: nameOf(pair),
    size: shown?.size,
    note,
    path: shown?.path,
    otherPath: relation === 'different' ? right?.path : undefined,
  };
}
