import { createRequire } from 'node:module';
import type * as vscode from 'vscode';
import { yieldToEventLoop } from '../../common/pace';
import { ioFromChoices } from '../../engine/sidecar/io';
import { bundledSidecar } from '../../engine/sidecar/process';
import { SidecarEngine } from '../../engine/sidecar/sidecar-engine';
import { setting } from '../settings';
import type { NativeEngine } from './engines';
import type * as LanguageClient from './language-client';

export async function createNativeEngine(
  context: vscode.ExtensionContext,
  log: vscode.LogOutputChannel,
): Promise<NativeEngine> {
  await yieldToEventLoop();
  const { connectThroughClient } = createRequire(__filename)('./language-client.js') as typeof LanguageClient;
  return new SidecarEngine({
    // The setting has machine scope, so no workspace can set it, not even a trusted one.
    binary: setting('sidecar.path') || bundledSidecar(context.asAbsolutePath('dist')),
    connect: await connectThroughClient(log),
    io: () => ioFromChoices(setting('io.mapping'), setting('io.readers')),
    threads: () => (setting('threads') >= 1 ? Math.min(Math.floor(setting('threads')), 4096) : undefined),
  });
}
