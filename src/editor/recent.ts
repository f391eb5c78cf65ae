import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { formatSize, escapeControls } from '../common/text';
import { labelOf } from '../digests/catalogue';
import type { Hashed } from '../engine/engine';
import { History, MAX_RECORDS, type HistoryRecord } from '../history/history';
import { baseName } from './documents';
import type { FileSystemContexts } from './engines/file-system-context';
import type { HistoryView } from './history-view';
import { inBackground, showWarning } from './messages';
import { onSettingChange, setting } from './settings';

/** The history of hashes, and the data for its view in the Explorer. */
export class RecentHashes implements vscode.Disposable {
  private readonly subscription: vscode.Disposable;
  private history: History | undefined;

  constructor(
    private readonly fileSystems: FileSystemContexts,
    private readonly folder: vscode.Uri,
    private readonly view: HistoryView,
  ) {
    this.subscription = onSettingChange('history', () => view.refresh());
  }

  /** Adds files to the history. Pass only unkeyed hashes of whole files, never keyed results, ranges or text. */
  add(files: readonly { uri: vscode.Uri; hashed: Hashed }[]): void {
    if (!setting('history.enabled')) return;
    const records = files.slice(0, MAX_RECORDS).map(({ uri, hashed: { size, digests } }) => ({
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

  async read(): Promise<HistoryRecord[]> {
    return setting('history.enabled') ? this.open().read() : [];
  }

  async getChildren(): Promise<HistoryRecord[]> {
    const records = await this.read();
    // Use a message instead of welcome content, which would hide the tree and its drop target.
    this.view.setMessage(
      records.length > 0 ? '' : t('Files that you hash are listed here. Drop files below this text to hash them.'),
    );
    return records;
  }

  getTreeItem(record: HistoryRecord): vscode.TreeItem {
    const digests = Object.entries(record.digests);
    return {
      resourceUri: vscode.Uri.parse(record.uri).with({ scheme: 'hashwright-history' }),
      label: escapeControls(record.name),
      description: `${formatSize(record.size)} · ${new Date(record.time).toLocaleString(vscode.env.language)}`,
      tooltip: digests.map(([id, digest]) => `${labelOf(id)}: ${digest}`).join('\n'),
      command: { command: 'hashwright.showHistory', title: '', arguments: [record] },
    };
  }

  dispose(): void {
    this.subscription.dispose();
  }

  private async change(work: (history: History) => Promise<void>): Promise<void> {
    await work(this.open());
    this.view.refresh();
  }

  private open(): History {
    const { disk, path } = this.fileSystems.storage(vscode.Uri.joinPath(this.folder, 'history.json'));
    return (this.history ??= new History(disk, path, (aside) => {
      showWarning(t('The history could not be read. The file was renamed to {0}.', aside));
    }));
  }
}
