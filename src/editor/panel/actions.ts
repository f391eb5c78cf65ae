import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { ALGORITHMS } from '../../digests/catalogue';
import type { PanelAction, PanelRow } from '../../present/panel/view';
import type { FromPanel, RowRequest } from '../../webview/messages';
import { urisToOpen } from '../archive-members';
import { baseName } from '../documents';
import { readUriList } from '../dropped-uris';
import { inBackground } from '../messages';
import { pickFiles } from '../pickers';
import { changeSetting, chosenAlgorithms, isUpperCase } from '../settings';
import { executeRerun } from './rerun';
import { CardItem } from './card-item';
import { copyDigest, copyRows } from './copying';
import { chooseCards, exportCards, exportTable } from './exporting';
import type { PanelItem } from './panel-item';
import type { Panel } from './panel';
import { TableItem } from './table-item';

/** Handles a request from the panel. */
export async function handleRequest(panel: Panel, request: FromPanel): Promise<void> {
  const item = 'id' in request ? panel.items.find(({ result }) => result.id === request.id) : undefined;
  if ('id' in request && !item) return;
  switch (request.type) {
    case 'pickFiles':
      return hash(await pickFiles(t('Hash'), { many: true }));
    case 'dropUris':
      return hashDropped(request.uriList, true);
    case 'dropFiles':
      for (const file of request.files.toReversed())
        inBackground(
          panel.addCard(panel.dropped.input(panel.fileSystems.defaultBackend().engine, file)).ensureHashes(),
        );
      return;
    case 'droppedBytes':
      panel.dropped.receive(request.request, request.bytes);
      return;
    case 'pickAlgorithms':
      return vscode.commands.executeCommand('hashwright.chooseAlgorithms');
    case 'toggleAlgorithm':
      return toggleAlgorithm(panel, request.algorithm);
    case 'toggleCase':
      return changeSetting('hexCase', isUpperCase() ? 'lower' : 'upper');
    case 'cancelAll':
      for (const each of panel.items) each.cancel();
      return;
    case 'clearAll':
      await panel.clear();
      return;
    case 'exportCards':
      return exportCards(panel, await chooseCards(panel.cards()));
    case 'collapse':
      for (const each of item ? [item] : panel.items) each.update({ isCollapsed: request.isCollapsed });
      return;
    case 'action':
      if (item) await runAction(panel, item, request.action);
      return;
    case 'expect':
      if (item instanceof CardItem) item.setExpected(request.text);
      return;
    case 'showAlgorithm':
      if (item instanceof TableItem) item.update({ chosenAlgorithm: request.algorithm });
      return;
    case 'copy':
    case 'copyAs':
      return item && copyDigest(panel, item, request, request.type === 'copyAs');
    case 'copyRows':
    case 'queryRows':
    case 'showRows':
    case 'selectRows':
    case 'open':
      return item instanceof TableItem ? handleRowRequest(panel, item, request) : undefined;
    case 'ready':
      return;
  }
}

/**
 * Hashes dropped URIs. For a remote host, the editor translates URIs that are dropped on a tree view, but not those
 * dropped on a webview.
 */
export function hashDropped(uriList: string, isFromWebview: boolean): Promise<void> {
  // In a web worker, the extension runs on the window's side even if the window is remote.
  const isRemoteHost = vscode.env.remoteName !== undefined && typeof process === 'object';
  return hash(readUriList(uriList, isFromWebview && isRemoteHost).map((uri) => vscode.Uri.parse(uri)));
}

async function handleRowRequest(panel: Panel, table: TableItem, request: RowRequest): Promise<void> {
  const { pager, rows } = table;
  switch (request.type) {
    case 'queryRows':
      pager.restart(request.query);
      return;
    case 'showRows':
      pager.show(request.first, request.count);
      return;
    case 'selectRows':
      return pager.select(request.change);
    case 'copyRows':
      return copyRows(panel, table);
    case 'open': {
      const index = request.row ?? (await pager.whenSorted()).cursor?.index;
      const row = index === undefined ? undefined : rows.rowAt(index);
      if (row) await open(panel, table, row.status === 'missing' ? entryOf(table, row) : row);
    }
  }
}

async function runAction(panel: Panel, item: PanelItem, action: PanelAction): Promise<unknown> {
  const { result, subject } = item;
  switch (action.id) {
    case 'cancel':
      item.cancel();
      return;
    case 'remove':
      panel.remove(item);
      return;
    case 'rerun':
      return rerun(panel, item);
    case 'export':
      if (item instanceof TableItem) return exportTable(panel, item);
      return item instanceof CardItem && exportCards(panel, [item]);
    case 'openSource': {
      const source = result.kind === 'check' ? result.result : undefined;
      return open(panel, item, { path: source?.listPath, line: source?.entry?.line });
    }
    case 'verifyHash':
    case 'verifyAgainst':
    case 'locateDamage':
      return vscode.commands.executeCommand(`hashwright.${action.id}`, subject?.uri);
    case 'audit':
      return result.again && executeRerun({ ...result.again, command: 'hashwright.auditChecksumFile' });
    case 'repair':
      return result.again && executeRerun({ ...result.again, command: 'hashwright.repair' });
    case 'confirmKey':
    case 'addKey':
      return changeKeys(panel, item, action);
  }
}

/**
 * Runs an item's work again. The old result stays until the command has added a new one, because the user may cancel a
 * prompt.
 */
async function rerun(panel: Panel, item: PanelItem): Promise<void> {
  if (item instanceof CardItem) await item.rerun();
  else if (item.result.again) {
    const before = new Set(panel.items);
    await executeRerun(item.result.again);
    const { kind, title } = item.result;
    if (panel.items.some((other) => !before.has(other) && other.result.kind === kind && other.result.title === title))
      panel.remove(item);
  }
}

async function changeKeys(panel: Panel, item: PanelItem, { id, signer }: PanelAction): Promise<void> {
  if (item.result.signature) {
    const hasChanged = await vscode.commands.executeCommand(`hashwright.${id}`, item.result.id, signer);
    // A restored result has no cached hashes, so its command has to run again.
    if (hasChanged === true && !item.recheck) await rerun(panel, item);
    return;
  }
  // This result was saved by an earlier release without its signers, so run it again first.
  await rerun(panel, item);
  const [newest] = panel.items;
  if (newest?.result.signature) await vscode.commands.executeCommand(`hashwright.${id}`, newest.result.id);
}

async function hash(uris: readonly vscode.Uri[]): Promise<void> {
  if (uris.length > 0) await vscode.commands.executeCommand('hashwright.hashFile', uris[0], uris);
}

/** Queues the toggles. A setting changes only after it has been written, so quick clicks must wait for each other. */
let toggling: Promise<void> = Promise.resolve();

function toggleAlgorithm(panel: Panel, algorithm: string): Promise<void> {
  const toggle = async (): Promise<void> => {
    const chosen = chosenAlgorithms();
    const next = chosen.includes(algorithm) ? chosen.filter((id) => id !== algorithm) : [...chosen, algorithm];
    if (next.length > 0) await changeSetting('algorithms', inCatalogueOrder(next));
    else panel.post({ type: 'notice', text: t('Choose at least one algorithm.') });
  };
  return (toggling = toggling.then(toggle, toggle));
}

function inCatalogueOrder(ids: string[]): string[] {
  const indexOfAlgorithm = (id: string): number => ALGORITHMS.findIndex((algorithm) => algorithm.id === id);
  return ids.sort((a, b) => indexOfAlgorithm(a) - indexOfAlgorithm(b));
}

/** Returns the location of a missing file's entry in its checksum file. */
function entryOf({ result, subject }: PanelItem, { line, listedIn }: PanelRow): Pick<PanelRow, 'path' | 'line'> {
  const [target] = result.again?.uris ?? [];
  if (target === undefined || line === undefined || !subject) return {};
  const path = subject.fileSystem.pathOf(vscode.Uri.parse(target));
  return { path: listedIn === undefined ? path : subject.fileSystem.backend.disk.path.join(path, listedIn), line };
}

async function open(
  panel: Panel,
  { result, subject }: PanelItem,
  { path, otherPath, line }: Pick<PanelRow, 'path' | 'otherPath' | 'line'>,
): Promise<void> {
  if (path === undefined || !subject) return;
  const { fileSystem: indexOfAlgorithm } = subject;
  const [uri, other] = await urisToOpen(indexOfAlgorithm, otherPath === undefined ? [path] : [path, otherPath]);
  if (!uri) return;
  const purpose = result.kind === 'table' ? result.purpose : undefined;
  const options = {
    viewColumn: panel.view?.otherColumn(),
    ...(line !== undefined && { selection: new vscode.Range(line, 0, line, 0) }),
  };
  if (otherPath !== undefined) {
    await vscode.commands.executeCommand(
      'vscode.diff',
      uri,
      other,
      titleOfDiff(indexOfAlgorithm.uriOf(path), indexOfAlgorithm.uriOf(otherPath)),
      options,
    );
  } else if (purpose === 'selection') {
    await vscode.commands.executeCommand('hashwright.verify', uri);
  } else if (purpose === 'duplicates' || purpose === 'search') {
    await vscode.commands.executeCommand(
      vscode.workspace.getWorkspaceFolder(uri) ? 'revealInExplorer' : 'revealFileInOS',
      uri,
    );
  } else {
    await vscode.commands.executeCommand('vscode.open', uri, options);
  }
}

function titleOfDiff(left: vscode.Uri, right: vscode.Uri): string {
  const isSameName = baseName(left) === baseName(right);
  return [left, right].map((uri) => (isSameName ? vscode.workspace.asRelativePath(uri) : baseName(uri))).join(' ↔ ');
}
