import { t } from '@vscode/l10n';
import * as vscode from 'vscode';

/** Returns the URI of the active file. It uses the active tab, because images and binary files have no text editor. */
export function activeFile(): vscode.Uri | undefined {
  return fileOfTab(vscode.window.tabGroups.activeTabGroup.activeTab);
}

export function fileOfTab(tab: vscode.Tab | undefined): vscode.Uri | undefined {
  const { uri, modified } = (tab?.input ?? {}) as { uri?: vscode.Uri; modified?: vscode.Uri };
  return uri ?? modified;
}

export function baseName(uri: vscode.Uri): string {
  return uri.path.slice(uri.path.lastIndexOf('/') + 1) || uri.path;
}

export function parentOf(uri: vscode.Uri): vscode.Uri {
  return vscode.Uri.joinPath(uri, '..');
}

export function isSameUri(a: vscode.Uri | undefined, b: vscode.Uri | undefined): boolean {
  return a?.toString() === b?.toString();
}

export function findOpenDocument(uri: vscode.Uri): vscode.TextDocument | undefined {
  return vscode.workspace.textDocuments.find((document) => isSameUri(document.uri, uri));
}

/** Returns the URIs of the files with unsaved changes, as strings. */
export function unsavedFiles(): Set<string> {
  const tabs = vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs).filter(({ isDirty }) => isDirty);
  const documents = vscode.workspace.textDocuments.filter(({ isDirty }) => isDirty);
  return new Set([...tabs.flatMap((tab) => fileOfTab(tab) ?? []), ...documents.map(({ uri }) => uri)].map(String));
}

export function unsavedNote(uri: vscode.Uri, unsaved = unsavedFiles()): string | undefined {
  return unsaved.size > 0 && unsaved.has(uri.toString())
    ? t('This result is for the saved file. It does not include your unsaved changes.')
    : undefined;
}

/** Fires when a document's unsaved changes are discarded, by Revert or by Don't Save. */
export function onDidDiscardChanges(listener: (document: vscode.TextDocument) => void): vscode.Disposable {
  const unsaved = new WeakSet(vscode.workspace.textDocuments.filter(({ isDirty }) => isDirty));
  return vscode.Disposable.from(
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (document.isDirty) unsaved.add(document);
      else if (unsaved.delete(document) && contentChanges.length > 0) listener(document);
    }),
    vscode.workspace.onDidCloseTextDocument((document) => {
      if (document.isClosed && unsaved.delete(document)) listener(document);
    }),
  );
}

export function describeText(text: string): string {
  const kinds = [text.includes('\r\n') && 'CRLF', /(?<!\r)\n/.test(text) && 'LF', /\r(?!\n)/.test(text) && 'CR'].filter(
    Boolean,
  );
  return kinds.length === 0 ? t('UTF-8, no line break') : t('UTF-8, line endings {0}', kinds.join(' + '));
}

export type FileEventListener = (uri: vscode.Uri, mayBeNew: boolean) => void;

/**
 * Watches the files directly in `folder`, which may be outside the workspace. Without a folder, it watches the whole
 * workspace.
 */
export function watchFiles(folder: vscode.Uri | undefined, listener: FileEventListener): vscode.Disposable {
  // On macOS, the editor refuses a non-recursive watch on another volume, but allows a recursive one.
  const isWholeTree = folder?.scheme === 'file' && /^\/volumes\//i.test(folder.path);
  const watcher = vscode.workspace.createFileSystemWatcher(
    folder ? new vscode.RelativePattern(folder, isWholeTree ? '**' : '*') : '**',
  );
  const listenerFor = (mayBeNew: boolean) => (uri: vscode.Uri) => {
    if (!isWholeTree || uri.path.split('/').length <= folder.path.split('/').length + 1) listener(uri, mayBeNew);
  };
  return vscode.Disposable.from(
    watcher.onDidCreate(listenerFor(true)),
    watcher.onDidChange(listenerFor(false)),
    watcher.onDidDelete(listenerFor(false)),
    watcher,
  );
}

/** Fires when the window regains focus. That is a good time to check files again, because watchers can miss changes. */
export function onWindowFocus(listener: () => void): vscode.Disposable {
  let wasFocused = vscode.window.state.focused;
  return vscode.window.onDidChangeWindowState(({ focused }) => {
    if (focused && !wasFocused) listener();
    wasFocused = focused;
  });
}
