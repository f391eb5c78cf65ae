import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { formatSize, visible } from '../common/text';
import { labelOf } from '../digests/catalogue';
import type { Hashed } from '../engine/engine';
import { History, MOST_RECORDS, type HistoryRecord } from '../history/history';
import { baseName } from './documents';
import type { Places } from './engines/places';
import { inBackground, warn } from './messages';
import { onSettingChange, setting } from './settings';

const URI_LIST = 'text/uri-list';

/** The history, and its view in the Explorer. Unlike the panel, that view is given the paths of files dropped on it. */
export class Recent
  implements vscode.TreeDataProvider<HistoryRecord>, vscode.TreeDragAndDropController<HistoryRecord>, vscode.Disposable
{
  readonly dropMimeTypes = [URI_LIST];
  readonly dragMimeTypes = [];
  private readonly changed = new vscode.EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changed.event;
  private readonly subscriptions: vscode.Disposable;
  private history: History | undefined;

  constructor(
    private readonly places: Places,
    private readonly folder: vscode.Uri,
  ) {
    this.subscriptions = vscode.Disposable.from(
      vscode.window.createTreeView('hashwright.recent', { treeDataProvider: this, dragAndDropController: this }),
      onSettingChange('history', () => {
        this.changed.fire(undefined);
      }),
      this.changed,
    );
  }

  /** Takes plain digests of files only: never keyed results, ranges or text. */
  add(files: readonly { uri: vscode.Uri; hashed: Hashed }[]): void {
    if (!setting('history.enabled')) return;
    const records = files.slice(0, MOST_RECORDS).map(({ uri, hashed: { size, digests } }) => ({
      uri: uri.toString(),
      name: baseName(uri),
      size,
      digests,
      time: Date.now(),
    }));
    inBackground(
      this.change(async (history) => {
        await vscode.workspace.fs.createDirectory(this.folder);
        await history.add(records);
      }),
    );
  }

  clear(): Promise<void> {
    return this.change((history) => history.clear());
  }

  async getChildren(): Promise<HistoryRecord[]> {
    return setting('history.enabled') ? this.open().read() : [];
  }

  getTreeItem(record: HistoryRecord): vscode.TreeItem {
    const digests = Object.entries(record.digests);
    return {
      resourceUri: vscode.Uri.parse(record.uri).with({ scheme: 'hashwright-history' }),
      label: visible(record.name),
      description: `${formatSize(record.size)} · ${new Date(record.time).toLocaleString(vscode.env.language)}`,
      tooltip: digests.map(([id, digest]) => `${labelOf(id)}: ${digest}`).join('\n'),
      command: { command: 'hashwright.showHistory', title: '', arguments: [record] },
    };
  }

  async handleDrop(_target: unknown, data: vscode.DataTransfer): Promise<void> {
    const uris = readUriList((await data.get(URI_LIST)?.asString()) ?? '');
    if (uris.length > 0) await vscode.commands.executeCommand('hashwright.hashFile', uris[0], uris);
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private async change(work: (history: History) => Promise<void>): Promise<void> {
    await work(this.open());
    this.changed.fire(undefined);
  }

  private open(): History {
    const { disk, path } = this.places.storage(vscode.Uri.joinPath(this.folder, 'history.json'));
    return (this.history ??= new History(disk, path, (aside) => {
      warn(t('The history could not be read. It was set aside as {0}.', aside));
    }));
  }
}

/** The window names remote files by their remote address, which to this side of the connection is a plain file. */
export function readUriList(text: string): vscode.Uri[] {
  const uris = text
    .split(/\r?\n/)
    .filter((line) => /^[a-z][\w+.-]+:/i.test(line))
    .map((line) => vscode.Uri.parse(line));
  const hasLocalFiles = vscode.workspace.workspaceFolders?.every(({ uri }) => uri.scheme !== 'vscode-remote') ?? true;
  return uris.map((uri) =>
    uri.scheme === 'vscode-remote' && hasLocalFiles ? uri.with({ scheme: 'file', authority: '' }) : uri,
  );
}
