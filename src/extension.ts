import * as vscode from 'vscode';
import type { Hashwright } from './api/types';
import { activateOn } from './editor/activate';
import { nodeDisk } from './engine/disk/node-disk';
import { nodeWorker } from './engine/portable/spawn-node';

export function activate(context: vscode.ExtensionContext): Hashwright {
  return activateOn(context, {
    localDisk: nodeDisk,
    // Set up on first use, not at activation.
    createNative: async (log) => (await import('./editor/engines/native')).createNativeEngine(context, log),
    spawnWorker: nodeWorker(context.asAbsolutePath('dist/worker.js')),
  });
}
