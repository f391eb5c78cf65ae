import * as vscode from 'vscode';
import { eachLimited } from '../../common/pace';
import type { FileState } from '../../engine/results';
import { CURRENT, type PanelResult } from '../../present/panel/result';
import { attachFileState } from '../../present/panel/table-rows';
import type { PanelRow } from '../../present/panel/view';
import type { FileSystemContexts } from '../engines/file-system-context';
import type { PanelItem, ItemSubject } from './panel-item';
import type { StoredItem, StoredState } from './storage';
import { TableItem } from './table-item';

/** The most stamps to save for one item. More would be too costly to write on every change to the panel. */
const MAX_STORED_STATES = 2000;

export function toStored(item: PanelItem): StoredItem<Iterable<PanelRow>> {
  const { result, subject, dependencies, scope, freshness } = item;
  const isProven = !freshness.isUnproven && dependencies.length + scope.length <= MAX_STORED_STATES;
  const stamps = (states: readonly FileState[]): StoredState[] => states.map(({ path, stamp }) => ({ path, stamp }));
  return {
    state: result,
    uri: subject?.uri.toString() ?? '',
    basis: isProven ? stamps(dependencies) : undefined,
    scope: isProven ? stamps(scope) : undefined,
    rows: item instanceof TableItem ? item.rows.original : undefined,
  };
}

/**
 * Restores a saved item. It checks every file that the item depends on, so that the item shows whether it is still up
 * to date.
 */
export async function restoreItem(
  { state: result, uri: address, basis, scope, rows = [] }: StoredItem,
  fileSystems: FileSystemContexts,
  create: (result: PanelResult, subject: ItemSubject) => PanelItem,
): Promise<PanelItem> {
  const uri = vscode.Uri.parse(address);
  const fileSystem = fileSystems.of(uri);
  const restore = (states: readonly StoredState[] = []): Promise<FileState[]> =>
    Promise.all(states.map((state) => fileSystem.restoreState(state.path ?? fileSystem.pathOf(uri), state.stamp)));
  await eachLimited(rows, 64, async (row) => {
    if (row.path !== undefined && row.stamp !== undefined)
      attachFileState(row, await fileSystem.restoreState(row.path, row.stamp));
  });
  const dependencies = await restore(basis);
  const scopeStates = await restore(scope);

  const { tree, root } = result.again?.options ?? {};
  const path = fileSystem.pathOf(uri);
  if (tree !== undefined && !fileSystem.chosenTrees.has(path)) fileSystem.chosenTrees.set(path, { tree, root });

  const item = create(result, { uri, fileSystem });
  item.freshness = { ...CURRENT, isRestored: true, isUnproven: basis === undefined };
  if (item instanceof TableItem) item.replaceRows(rows);
  item.setDependencies(dependencies, scopeStates);
  item.update({});
  return item;
}
