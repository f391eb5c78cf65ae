// The Recent Hashes view. It is registered at activation, and loads the rest of the extension only when it is opened.
import * as vscode from 'vscode';
import type { HistoryRecord } from '../history/history';

const URI_LIST = 'text/uri-list';

export interface HistoryContents {
  getChildren(): Promise<HistoryRecord[]>;
  getTreeItem(record: HistoryRecord): vscode.TreeItem;
  hashDropped(uriList: string): Promise<void>;
}

export interface HistoryView extends vscode.Disposable {
  refresh(): void;
  setMessage(message: string): void;
}

export function createHistoryView(contents: () => HistoryContents): HistoryView {
  const changed = new vscode.EventEmitter<undefined>();
  const view = vscode.window.createTreeView<HistoryRecord>('hashwright.recent', {
    treeDataProvider: {
      onDidChangeTreeData: changed.event,
      getChildren: () => contents().getChildren(),
      getTreeItem: (record) => contents().getTreeItem(record),
    },
    // Unlike the panel, a tree view receives the paths of the files that are dropped on it.
    dragAndDropController: {
      dropMimeTypes: [URI_LIST],
      dragMimeTypes: [],
      handleDrop: async (_, data) => contents().hashDropped((await data.get(URI_LIST)?.asString()) ?? ''),
    },
  });
  return {
    refresh: () => changed.fire(undefined),
    setMessage: (message) => {
      view.message = message;
    },
    dispose: () => void vscode.Disposable.from(view, changed).dispose(),
  };
}
