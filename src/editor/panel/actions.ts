import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { ALGORITHMS } from '../../digests/catalogue';
import type { FromPanel, Row } from '../../webview/messages';
import { baseName } from '../documents';
import { inBackground } from '../messages';
import { pickFiles } from '../pickers';
import { readUriList } from '../recent';
import { changeSetting, chosenAlgorithms, isUpperCase } from '../settings';
import { CardItem } from './card-item';
import { copyDigest } from './copying';
import { exportResults } from './exporting';
import type { PanelItem } from './item';
import type { Panel } from './panel';
import { TableItem } from './table-item';

/** Does what the user asked for in the panel. */
export async function handleRequest(panel: Panel, request: FromPanel): Promise<void> {
  const item = 'id' in request ? panel.items.find(({ state }) => state.id === request.id) : undefined;
  if ('id' in request && !item) return;
  const items = item ? [item] : [...panel.items];
  switch (request.type) {
    case 'pickFiles':
      return hash(await pickFiles(t('Hash'), { many: true }));
    case 'dropUris':
      return hash(readUriList(request.uriList));
    case 'dropFiles':
      for (const file of request.files.toReversed())
        inBackground(panel.addCard(panel.dropped.input(panel.places.forPrograms().engine, file)).complete());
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
    case 'cancel':
    case 'cancelAll':
      for (const each of items) each.cancel();
      return;
    case 'remove':
    case 'clearAll':
      for (const each of items) panel.remove(each);
      return;
    case 'collapse':
      for (const each of items) each.change({ isCollapsed: request.isCollapsed });
      return;
    case 'rerun':
      return item && rerun(panel, item);
    case 'expect':
      if (item instanceof CardItem) item.expect(request.text);
      return;
    case 'locateDamage':
    case 'repair':
      return vscode.commands.executeCommand(`hashwright.${request.type}`, item?.uri);
    case 'confirmKey':
    case 'addKey':
      return vscode.commands.executeCommand(`hashwright.${request.type}`, request.id);
    case 'copy':
    case 'copyAs':
      return item && copyDigest(panel, item, request, request.type === 'copyAs');
    case 'export': {
      const target = await exportResults(panel.places, panel.cards(), item instanceof TableItem ? item : undefined);
      panel.post({ type: 'notice', text: t('Exported to {0}', baseName(target)) });
      return;
    }
    case 'open':
      return item && openRow(panel, item, request.row);
    case 'ready':
      return;
  }
}

async function rerun(panel: Panel, item: PanelItem): Promise<void> {
  const { again } = item.state;
  if (again) {
    panel.remove(item);
    await vscode.commands.executeCommand(again.command, vscode.Uri.parse(again.uri));
  } else if (item instanceof CardItem || item instanceof TableItem) await item.rerun?.();
}

async function hash(uris: readonly vscode.Uri[]): Promise<void> {
  if (uris.length > 0) await vscode.commands.executeCommand('hashwright.hashFile', uris[0], uris);
}

/** A setting changes only once it has been written, so quick clicks must wait for one another. */
let toggling: Promise<void> = Promise.resolve();

function toggleAlgorithm(panel: Panel, algorithm: string): Promise<void> {
  const toggle = async (): Promise<void> => {
    const chosen = chosenAlgorithms();
    const next = chosen.includes(algorithm) ? chosen.filter((id) => id !== algorithm) : [...chosen, algorithm];
    if (next.length > 0) await changeSetting('algorithms', inCatalogueOrder(next));
    else panel.post({ type: 'notice', text: t('At least one algorithm must stay on.') });
  };
  return (toggling = toggling.then(toggle, toggle));
}

function inCatalogueOrder(ids: string[]): string[] {
  const place = (id: string): number => ALGORITHMS.findIndex((algorithm) => algorithm.id === id);
  return ids.sort((a, b) => place(a) - place(b));
}

async function openRow(panel: Panel, item: PanelItem, index: number): Promise<void> {
  const { state } = item;
  const source = state.kind === 'check' ? { path: state.result?.listPath, line: state.result?.entry?.line } : {};
  const { path, otherPath, line }: Partial<Row> = (item instanceof TableItem ? item.rows[index] : source) ?? {};
  if (path === undefined || !item.uri) return;
  const place = panel.places.of(item.uri);
  const uri = place.uriOf(path);
  const options = {
    viewColumn: panel.view?.otherColumn(),
    ...(line !== undefined && { selection: new vscode.Range(line, 0, line, 0) }),
  };
  if (otherPath !== undefined) {
    const other = place.uriOf(otherPath);
    await vscode.commands.executeCommand('vscode.diff', uri, other, `${baseName(uri)} ↔ ${baseName(other)}`, options);
  } else if (state.kind === 'table' && (state.purpose === 'duplicates' || state.purpose === 'search')) {
    await vscode.commands.executeCommand(
      vscode.workspace.getWorkspaceFolder(uri) ? 'revealInExplorer' : 'revealFileInOS',
      uri,
    );
  } else {
    await vscode.commands.executeCommand('vscode.open', uri, options);
  }
}
