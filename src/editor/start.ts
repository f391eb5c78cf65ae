import * as l10n from '@vscode/l10n';
import * as vscode from 'vscode';
import { createApi } from '../api/api';
import { locateLibraries } from '../signatures/libraries';
import type { StartedExtension } from './activate';
import { showArchiveMembers } from './archive-members';
import { Badges } from './badges';
import { watchClipboard } from './clipboard';
import { runCommand } from './commands';
import { offerIntegrity } from './embedded/adding';
import { SaveNotice } from './embedded/save-notice';
import { Engines, type Platform } from './engines/engines';
import { FileSystemContexts } from './engines/file-system-context';
import type { HistoryView } from './history-view';
import { InlineChecking } from './inline/inline-checking';
import { detectChecksumLanguage } from './inline/language';
import { handleRequest, hashDropped } from './panel/actions';
import { Panel } from './panel/panel';
import { RecentHashes } from './recent';
import type { Services } from './services';
import { watchSettings } from './settings';
import { StatusBar } from './status-bar';
import { TrustedKeys } from './trusted-keys';

export function startExtension(
  context: vscode.ExtensionContext,
  historyView: HistoryView,
  platform: Platform,
): StartedExtension {
  if (vscode.l10n.bundle) l10n.config({ contents: vscode.l10n.bundle });
  const register = <T extends vscode.Disposable>(disposable: T): T => {
    context.subscriptions.push(disposable);
    return disposable;
  };
  register(watchSettings());
  const places = register(new FileSystemContexts(register(new Engines(platform)), platform.localDisk));
  register(new Badges(places));
  register(showArchiveMembers(places));
  register(detectChecksumLanguage(places));
  const recent = register(new RecentHashes(places, context.globalStorageUri, historyView));
  locateLibraries(() => places.storage(vscode.Uri.joinPath(context.extensionUri, 'dist')));
  const keys = register(new TrustedKeys(places, context.globalStorageUri));
  register(
    keys.onDidChange(() => {
      places.keysChanged();
    }),
  );
  const panel = register(new Panel(context, places, recent, keys, handleRequest));
  const inline = register(new InlineChecking(context.extensionUri, places, keys));
  register(offerIntegrity(places, inline));
  register(new SaveNotice(places));
  const services: Services = { places, keys, recent, panel, inline, statusBar: register(new StatusBar(places, keys)) };
  register(
    watchClipboard((digest) => {
      panel.compareWithAll(digest);
    }),
  );
  return {
    api: createApi(places.defaultBackend()),
    history: {
      getChildren: () => recent.getChildren(),
      getTreeItem: (record) => recent.getTreeItem(record),
      hashDropped: (uriList) => hashDropped(uriList, false),
    },
    run: (command, args) => runCommand(services, command, args),
    restorePanel: (view) => panel.restore(view),
  };
}
