import assert from 'node:assert/strict';
import { mkdtempSync } from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { eventually, writeFiles, type Files } from '../../support/files';

export const execute = (command: string, ...args: unknown[]) => vscode.commands.executeCommand(command, ...args);
export const extension = () => vscode.extensions.getExtension('hashwright.hashwright');

export function inWorkspace(files: Files) {
  const folder = writeFiles(mkdtempSync(path.join(vscode.workspace.workspaceFolders[0].uri.fsPath, 't')), files);
  return { folder, uri: (name = '') => vscode.Uri.file(path.join(folder, name)) };
}

/** VS Code starts its file watcher some time after the extension host, and never learns of changes made before. */
export async function untilWorkspaceIsWatched() {
  const watcher = vscode.workspace.createFileSystemWatcher('**');
  const probes = setInterval(() => inWorkspace({}), 200);
  await new Promise((resolve) => watcher.onDidCreate(resolve));
  clearInterval(probes);
  watcher.dispose();
}

/** Waits for the whole top line to say this, and returns the command of the part that says `part`. Its notes follow the parts. */
export function lensSays(uri: vscode.Uri, expected: RegExp, part = /^/) {
  return eventually(async () => {
    const lenses = await execute('vscode.executeCodeLensProvider', uri);
    const notes = lenses.filter(({ command }) => command.command === 'hashwright.showNotes');
    const texts = [...lenses.map(({ command }) => command.title), ...notes.map(({ command }) => command.tooltip)];
    assert.match(texts.join(' · '), expected);
    return lenses.find(({ command }) => part.test(command.title)).command;
  });
}

/** Returns the quick fixes that are offered at this moment, without the editor's own. */
export async function fixesAt(uri: vscode.Uri, position: vscode.Position) {
  const range = new vscode.Range(position, position);
  const all = await execute('vscode.executeCodeActionProvider', uri, range, 'quickfix', 9);
  return all.filter(({ title }) => !/Copilot|^(?:Fix|Explain)$/.test(title));
}

/**
 * Waits until there are quick fixes, and returns them. The event for a file that a test wrote can arrive after the file
 * was checked. Its result is then in doubt for a moment, and has no fixes.
 */
export function waitForFixes(uri: vscode.Uri, position: vscode.Position) {
  return eventually(async () => {
    const fixes = await fixesAt(uri, position);
    assert.notDeepEqual(fixes, []);
    return fixes;
  });
}

export async function withSetting(key: string, value: unknown, work: () => Promise<unknown>) {
  const update = (value: unknown) => vscode.workspace.getConfiguration('hashwright').update(key, value, true);
  await update(value);
  await work().finally(() => update(undefined));
}

export async function closeEditors() {
  for (const document of vscode.workspace.textDocuments.filter(({ isDirty }) => isDirty)) {
    await vscode.window.showTextDocument(document);
    await execute('workbench.action.revertAndCloseActiveEditor');
  }
  await execute('workbench.action.closeAllEditors');
}
