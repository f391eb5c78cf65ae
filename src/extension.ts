import { createRequire } from 'node:module';
import type * as vscode from 'vscode';
import type { Hashwright } from './api/types';
import { activateWith } from './editor/activate';
import { watchTerminalSetting } from './editor/terminal-command';
import type * as Rest from './extension-rest';

export function activate(context: vscode.ExtensionContext): Hashwright {
  context.subscriptions.push(watchTerminalSetting(context));
  return activateWith(context, (historyView) =>
    (createRequire(__filename)('./extension-rest.js') as typeof Rest).start(context, historyView),
  );
}
