import { t } from '@vscode/l10n';
import type * as vscode from 'vscode';
import { itemAt } from '../../common/collections';
import { contentNameOf, isNamedAsArchive } from '../../engine/compressed-names';
import { commonFolder, relativeName, statIfPresent } from '../../engine/disk/disk';
import { describeLeftOut } from '../../engine/filter';
import type { FileState } from '../../engine/results';
import { compare } from '../../folders/compare';
import type { ComparisonResult } from '../../folders/comparison';
import { trackReads } from '../../freshness/tracking';
import { summarizeComparison, summarizeContents } from '../../present/comparison';
import { comparedRow, failureRow } from '../../present/panel/rows';
import { baseName, parentOf } from '../documents';
import { rerunCommand } from '../panel/rerun';
import { choose, pickFiles, selectedUris } from '../pickers';
import type { Services } from '../services';
import { chosenFilter } from '../settings';
import { commonFileSystemOf } from './selected';

export async function compareCommand(services: Services, args: readonly unknown[]): Promise<boolean | undefined> {
  const pair = await pickPair(services, selectedUris(args));
  const fileSystem = commonFileSystemOf(services.fileSystems, pair);
  const rules = fileSystem.backend.disk.path;
  const left = fileSystem.pathOf(pair[0]);
  const right = fileSystem.pathOf(pair[1]);
  const folder = commonFolder(rules, [rules.dirname(left), rules.dirname(right)]);
  const paths = [relativeName(rules, folder, left), relativeName(rules, folder, right)] as const;
  const names = [rules.basename(left), rules.basename(right)] as const;
  const sides = names[0] === names[1] ? paths : names;
  const heading = { uri: fileSystem.uriOf(folder), title: t('Comparison'), subtitle: paths.join(' ↔ ') };
  const table = services.panel.addTable({ ...heading, again: rerunCommand('compare', pair) }, 'comparison');
  return table.run(async (work) => {
    const { backend, listings, files } = trackReads(fileSystem.rereadingBackend());
    // Observe both paths here. Two files of different sizes are never read, but the result still depends on them.
    const own = await Promise.all([left, right].map((path) => fileSystem.ledger.observe(path)));
    const comparison = await compare(backend, left, right, { ...work, filter: chosenFilter(rules) });
    // For two archives that differ, the rows show their members.
    const { pairs, skipped, leftOut, notes } = comparison.contents ?? comparison;
    const { isSame } = comparison;
    table.update({ sides, notes: [...notes, ...describeLeftOut(leftOut)] });
    table.replaceRows([...pairs.map(comparedRow), ...skipped.map((failure) => failureRow(rules, folder, failure))]);
    const isListed = ({ path }: FileState): boolean => listings.some((listing) => listing.path === path);
    table.setDependencies([...files.values(), ...listings, ...own.filter((state) => !isListed(state))]);
    await table.checkForChanges(work.signal);
    const toneIfNotSame = pairs.every(({ relation }) => relation === 'same') ? 'warning' : 'bad';
    table.update({
      conclusion: { tone: isSame ? 'good' : toneIfNotSame, text: headlineOf(comparison, sides, listings.length === 0) },
    });
    return isSame;
  });
}

function headlineOf(comparison: ComparisonResult, sides: readonly [string, string], areFiles: boolean): string {
  const { isSame, skipped, contents } = comparison;
  if (!areFiles || isSame || skipped.length > 0) return summarizeComparison(comparison, sides);
  const differ = t('{0} and {1} are different', ...sides);
  return contents ? `${differ}. ${summarizeContents(contents, sides)}` : differ;
}

async function pickPair({ fileSystems }: Services, given: vscode.Uri[]): Promise<[vscode.Uri, vscode.Uri]> {
  if (given.length > 2) throw new Error(t('Select one or two files or folders to compare.'));
  const isFolder = async (uri: vscode.Uri): Promise<boolean> =>
    (await statIfPresent(fileSystems.of(uri).backend.disk, fileSystems.of(uri).pathOf(uri)))?.kind === 'folder';
  const kinds = [
    { label: t('Two files'), folders: false },
    { label: t('Two folders'), folders: true },
  ];
  let folders = given[0] ? await isFolder(given[0]) : (await choose(t('Compare'), kinds)).folders;
  const left = given[0] ?? itemAt(await pickFiles(t('Compare'), { folders }), 0);
  if (given[1]) return [left, given[1]];
  const title = t('Compare {0} with', baseName(left));
  if (!folders && isNamedAsArchive(contentNameOf(left.path) ?? left.path)) {
    const others = [
      { label: t('Another archive'), folders: false },
      { label: t('A folder that it was unpacked to'), folders: true },
    ];
    folders = (await choose(title, others)).folders;
  }
  return [left, itemAt(await pickFiles(t('Compare'), { folders, title, near: parentOf(left) }), 0)];
}
