import * as vscode from 'vscode';
import type { Hashwright } from './api/types';
import { activateOn } from './editor/activate';
import { webWorker } from './editor/engines/web-worker';

export function activate(context: vscode.ExtensionContext): Hashwright {
  return activateOn(context, {
    spawnWorker: webWorker(vscode.Uri.joinPath(context.extensionUri, 'dist/web/worker.js')),
  });
}
