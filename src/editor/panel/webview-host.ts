import * as vscode from 'vscode';
import { escapeHtml } from '../../common/text';
import type { FromPanel, ToPanel } from '../../webview/messages';
import { PANEL_VIEW_TYPE } from '../activate';

/**
 * Wraps the webview. Messages that are posted before it is ready are dropped, because it receives the whole state once
 * it is.
 */
export class PanelView implements vscode.Disposable {
  private isReady = false;

  constructor(
    private readonly panel: vscode.WebviewPanel,
    extensionUri: vscode.Uri,
    onMessage: (message: FromPanel) => void,
    onClose: () => void,
    onShown: () => void,
  ) {
    const assets = vscode.Uri.joinPath(extensionUri, 'dist/webview');
    panel.iconPath = vscode.Uri.joinPath(extensionUri, 'media/icon.png');
    panel.webview.options = { enableScripts: true, localResourceRoots: [assets] };
    panel.webview.html = page(panel.webview, assets);
    panel.webview.onDidReceiveMessage((message: FromPanel) => {
      this.isReady ||= message.type === 'ready';
      onMessage(message);
    });
    let wasVisible = panel.visible;
    panel.onDidChangeViewState(() => {
      if (panel.visible && !wasVisible) onShown();
      wasVisible = panel.visible;
    });
    panel.onDidDispose(() => {
      this.isReady = false;
      onClose();
    });
  }

  /** Returns the panel's tabs from before a reload. The editor restores such a tab only when it becomes visible. */
  static unrestoredTabs(): vscode.Tab[] {
    return vscode.window.tabGroups.all
      .flatMap(({ tabs }) => tabs)
      .filter(({ input }) => input instanceof vscode.TabInputWebview && input.viewType.endsWith(PANEL_VIEW_TYPE));
  }

  static createPanel(column?: vscode.ViewColumn): vscode.WebviewPanel {
    const hasEditor = vscode.window.tabGroups.activeTabGroup.tabs.length > 0;
    const viewColumn = column ?? (hasEditor ? vscode.ViewColumn.Beside : vscode.ViewColumn.Active);
    return vscode.window.createWebviewPanel(
      PANEL_VIEW_TYPE,
      'Hashwright',
      { viewColumn, preserveFocus: true },
      { retainContextWhenHidden: true },
    );
  }

  get isVisible(): boolean {
    return this.panel.visible;
  }

  post(message: ToPanel): void {
    if (this.isReady) void this.panel.webview.postMessage(message);
  }

  reveal(takesFocus: boolean): void {
    this.panel.reveal(undefined, !takesFocus);
  }

  /** Returns the column in which to open a file so that the panel stays visible. */
  otherColumn(): vscode.ViewColumn {
    return this.panel.viewColumn === vscode.ViewColumn.One ? vscode.ViewColumn.Two : vscode.ViewColumn.One;
  }

  dispose(): void {
    this.panel.dispose();
  }
}

function page(webview: vscode.Webview, assets: vscode.Uri): string {
  const nonce = crypto.randomUUID();
  const asset = (name: string): string =>
    escapeHtml(webview.asWebviewUri(vscode.Uri.joinPath(assets, name)).toString());
  return `<!DOCTYPE html>
<html lang="${escapeHtml(vscode.l10n.bundle ? vscode.env.language : 'en')}">
<head>
  <meta charset="UTF-8">
  <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${webview.cspSource}; font-src ${webview.cspSource}; script-src 'nonce-${nonce}'">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <link rel="stylesheet" href="${asset('panel.css')}">
  <title>Hashwright</title>
</head>
<body data-strings="${escapeHtml(JSON.stringify(vscode.l10n.bundle ?? {}))}">
  <script nonce="${nonce}" src="${asset('main.js')}"></script>
</body>
</html>`;
}
