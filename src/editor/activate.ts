// The only code that runs while the editor starts. The rest is loaded when a file is open or a command runs.
import * as vscode from 'vscode';
import type { Hashwright } from '../api/types';
import { createHistoryView, type HistoryContents, type HistoryView } from './history-view';

export const PANEL_VIEW_TYPE = 'hashwright.panel';

const COMMANDS = [
  'hashFile',
  'hashFolder',
  'verify',
  'verifyHash',
  'verifyAgainst',
  'verifyChecksumFile',
  'auditChecksumFile',
  'createChecksumFile',
  'updateChecksumFile',
  'followRename',
  'applyFix',
  'restoreLineEndings',
  'verifyBag',
  'hashArchive',
  'verifyArchive',
  'copyCspHash',
  'addIntegrity',
  'confirmKey',
  'addKey',
  'manageKeys',
  'showSignature',
  'hashSelection',
  'hashText',
  'hashRange',
  'hashWithKey',
  'hashFolderAsOne',
  'compare',
  'findDuplicates',
  'findByHash',
  'createTree',
  'locateDamage',
  'verifyRange',
  'repair',
  'showHistory',
  'clearHistory',
  'chooseAlgorithms',
  'showPanel',
  'copyActiveDigest',
  'verifyInline',
  'useBase',
  'revealLine',
  'showNotes',
  'cancelInline',
] as const;
export type CommandName = (typeof COMMANDS)[number];

export interface StartedExtension {
  readonly api: Hashwright;
  readonly history: HistoryContents;
  run(command: CommandName, args: readonly unknown[]): Promise<unknown>;
  restorePanel(view: vscode.WebviewPanel): Promise<void>;
}

export function activateWith(
  context: vscode.ExtensionContext,
  start: (historyView: HistoryView) => StartedExtension,
): Hashwright {
  let extension: StartedExtension | undefined;
  const historyView = createHistoryView(() => started().history);
  const started = (): StartedExtension => (extension ??= start(historyView));
  const hasFileOpen = (): boolean =>
    vscode.workspace.textDocuments.length > 0 ||
    vscode.window.tabGroups.all.some(({ tabs }) => tabs.some(({ input }) => input !== undefined));
  const startIfNeeded = (): void => {
    if (!extension && hasFileOpen()) started();
  };
  const soon = setTimeout(startIfNeeded);
  context.subscriptions.push(
    historyView,
    ...COMMANDS.map((name) =>
      vscode.commands.registerCommand(`hashwright.${name}`, (...args: unknown[]) => started().run(name, args)),
    ),
    vscode.window.registerWebviewPanelSerializer(PANEL_VIEW_TYPE, {
      deserializeWebviewPanel: (view) => started().restorePanel(view),
    }),
    vscode.workspace.onDidOpenTextDocument(startIfNeeded),
    vscode.window.tabGroups.onDidChangeTabs(startIfNeeded),
    new vscode.Disposable(() => {
      clearTimeout(soon);
    }),
  );

  const lazily = (name: keyof Hashwright): PropertyDescriptor => ({ enumerable: true, get: () => started().api[name] });
  return Object.defineProperties({}, {
    algorithms: lazily('algorithms'),
    hashFiles: lazily('hashFiles'),
    hashBytes: lazily('hashBytes'),
    createHasher: lazily('createHasher'),
    createHashStream: lazily('createHashStream'),
    pbkdf2: lazily('pbkdf2'),
    verifyChecksumFile: lazily('verifyChecksumFile'),
    verifySignature: lazily('verifySignature'),
    verifyFile: lazily('verifyFile'),
    verifyFolder: lazily('verifyFolder'),
    verifyArchive: lazily('verifyArchive'),
    hashArchive: lazily('hashArchive'),
    compare: lazily('compare'),
    createChecksumFile: lazily('createChecksumFile'),
    updateChecksumFile: lazily('updateChecksumFile'),
    hashFolder: lazily('hashFolder'),
    tree: lazily('tree'),
    bao: lazily('bao'),
    sequence: lazily('sequence'),
  } satisfies Record<keyof Hashwright, PropertyDescriptor>) as Hashwright;
}
