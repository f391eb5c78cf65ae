// A separate bundle, which `extension.ts` loads when it is needed.
import type * as vscode from 'vscode';
import type { StartedExtension } from './editor/activate';
import type { HistoryView } from './editor/history-view';
import { startExtension } from './editor/start';
import { nodeDisk } from './engine/disk/node-disk';
import { nodeWorker } from './engine/portable/spawn-node';

export function start(context: vscode.ExtensionContext, historyView: HistoryView): StartedExtension {
  return startExtension(context, historyView, {
    localDisk: nodeDisk,
    // The native engine is loaded on first use.
    createNative: async (log) => (await import('./editor/engines/native')).createNativeEngine(context, log),
    spawnWorker: nodeWorker(context.asAbsolutePath('dist/worker.js')),
  });
}
