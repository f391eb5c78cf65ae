import * as l10n from '@vscode/l10n';
import * as vscode from 'vscode';
import { createApi } from '../api/api';
import { locateLibraries } from '../signatures/libraries';
import type { Started } from './activate';
import { showArchiveMembers } from './archive-members';
import { Badges } from './badges';
import { watchClipboard } from './clipboard';
import { runCommand } from './commands';
import { offerIntegrity } from './embedded/adding';
import { SaveNotice } from './embedded/save-notice';
import { Engines, type Platform } from './engines/engines';
import { Places } from './engines/places';
import type { HistoryView } from './history-view';
import { InlineChecking } from './inline/inline-checking';
import { claimChecksumFiles } from './inline/language';
import { handleRequest, hashDropped } from './panel/actions';
import { Panel } from './panel/panel';
import { Recent } from './recent';
import type { Services } from './services';
import { followSettings } from './settings';
import { StatusBar } from './status-bar';
import { TrustedKeys } from './trusted-keys';

export function startOn(context: vscode.ExtensionContext, historyView: HistoryView, platform: Platform): Started {
  if (vscode.l10n.bundle) l10n.config({ contents: vscode.l10n.bundle });
  const own = <T extends vscode.Disposable>(disposable: T): T => {
    context.subscriptions.push(disposable);
    return disposable;
  };
  own(followSettings());
  const places = own(new Places(own(new Engines(platform)), platform.localDisk));
  own(new Badges(places));
  own(showArchiveMembers(places));
  own(claimChecksumFiles(places));
  const recent = own(new Recent(places, context.globalStorageUri, historyView));
  locateLibraries(() => places.storage(vscode.Uri.joinPath(context.extensionUri, 'dist')));
  const keys = own(new TrustedKeys(places, context.globalStorageUri));
  own(
    keys.onDidChange(() => {
      places.keysChanged();
    }),
  );
  const panel = own(new Panel(context, places, recent, keys, handleRequest));
  const inline = own(new InlineChecking(context.extensionUri, places, keys));
  own(offerIntegrity(places, inline));
  own(new SaveNotice(places));
  const services: Services = { places, keys, recent, panel, inline, statusBar: own(new StatusBar(places, keys)) };
  own(
    watchClipboard((digest) => {
      panel.compareWithAll(digest);
    }),
  );
  return {
    api: createApi(places.forPrograms()),
    history: {
      getChildren: () => recent.getChildren(),
      getTreeItem: (record) => recent.getTreeItem(record),
      hashDropped: (uriList) => hashDropped(uriList, false),
    },
    run: (command, args) => runCommand(services, command, args),
    restorePanel: (view) => panel.restore(view),
  };
}
