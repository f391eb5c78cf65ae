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
  const fileSystems = register(new FileSystemContexts(register(new Engines(platform)), platform.localDisk));
  register(new Badges(fileSystems));
  register(showArchiveMembers(fileSystems));
  register(detectChecksumLanguage(fileSystems));
  const recent = register(new RecentHashes(fileSystems, context.globalStorageUri, historyView));
  locateLibraries(() => fileSystems.storage(vscode.Uri.joinPath(context.extensionUri, 'dist')));
  const keys = register(new TrustedKeys(fileSystems, context.globalStorageUri));
  register(
    keys.onDidChange(() => {
      fileSystems.keysChanged();
    }),
  );
  const panel = register(new Panel(context, fileSystems, recent, keys, handleRequest));
  const inline = register(new InlineChecking(context.extensionUri, fileSystems, keys));
  register(offerIntegrity(fileSystems, inline));
  register(new SaveNotice(fileSystems));
  const services: Services = {
    fileSystems,
    keys,
    recent,
    panel,
    inline,
    statusBar: register(new StatusBar(fileSystems, keys)),
  };
  register(
    watchClipboard((digest) => {
      panel.compareWithAll(digest);
    }),
  );
  return {
    api: createApi(fileSystems.defaultBackend()),
    history: {
      getChildren: () => recent.getChildren(),
      getTreeItem: (record) => recent.getTreeItem(record),
      hashDropped: (uriList) => hashDropped(uriList, false),
    },
    run: (command, args) => runCommand(services, command, args),
    restorePanel: (view) => panel.restore(view),
  };
}
