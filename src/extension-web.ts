import * as vscode from 'vscode';
import type { Hashwright } from './api/types';
import { activateWith } from './editor/activate';
import { startExtension } from './editor/start';
import { webWorker } from './editor/engines/web-worker';

export function activate(context: vscode.ExtensionContext): Hashwright {
  return activateWith(context, (historyView) =>
    startExtension(context, historyView, {
      spawnWorker: webWorker(vscode.Uri.joinPath(context.extensionUri, 'dist/web/worker.js')),
    }),
  );
}
