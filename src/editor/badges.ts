import * as vscode from 'vscode';
import { checkAllForChanges, type Ledger } from '../freshness/ledger';
import { viewOfBadge } from '../present/badge';
import { onWindowFocus } from './documents';
import type { FileSystemContexts } from './engines/file-system-context';
import { inBackground } from './messages';
import { onSettingChange, setting } from './settings';
import { Timer } from './timer';

/**
 * How many marked files to remember. The editor does not report which files are visible, only which ones it requests
 * decorations for.
 */
const MAX_REMEMBERED_FILES = 2000;

interface MarkedFile {
  readonly ledger: Ledger;
  readonly path: string;
}

/** Shows the ledger's marks as badges in the Explorer. */
export class Badges implements vscode.FileDecorationProvider, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<undefined>();
  readonly onDidChangeFileDecorations = this.changed.event;
  private readonly redraw = new Timer(() => {
    this.changed.fire(undefined);
  });
  private readonly compareShown = new Timer(() => {
    this.compare(this.shown.values());
  });
  /** The marked files that the editor has requested decorations for, oldest first. */
  private readonly shown = new Map<string, MarkedFile>();
  private readonly subscriptions: vscode.Disposable[];
  private provider: vscode.Disposable | undefined;

  constructor(private readonly fileSystems: FileSystemContexts) {
    this.subscriptions = [
      fileSystems.onDidChangeStateOrMark(() => {
        if (!fileSystems.hasMarks && !this.provider) return;
        this.provider ??= vscode.window.registerFileDecorationProvider(this);
        this.redraw.throttle(100);
        // Marks are set by runs, so check the shown files for changes once a run has ended.
        this.compareShown.postpone(500);
      }),
      vscode.window.tabGroups.onDidChangeTabs(() => {
        this.compareShown.throttle(100);
      }),
      onSettingChange('explorerBadges', () => {
        this.redraw.throttle(0);
      }),
      onWindowFocus(() => {
        this.compareShown.throttle(0);
      }),
      this.compareShown,
      this.redraw,
      this.changed,
    ];
  }

  async provideFileDecoration(uri: vscode.Uri): Promise<vscode.FileDecoration | undefined> {
    const fileSystem = this.fileSystems.find(uri);
    const path = await fileSystem?.ledger.marks.spellingOf(fileSystem.pathOf(uri));
    const mark = path === undefined ? undefined : fileSystem?.ledger.marks.of(path);
    if (!fileSystem || path === undefined || mark === undefined || !setting('explorerBadges')) return undefined;
    const marked = { ledger: fileSystem.ledger, path };
    if (!this.shown.has(uri.toString())) this.compare([marked]);
    this.shown.set(uri.toString(), marked);
    const [oldest = ''] = this.shown.keys();
    if (this.shown.size > MAX_REMEMBERED_FILES) this.shown.delete(oldest);
    const { symbol, tooltip, isAlarming } = viewOfBadge(mark);
    return new vscode.FileDecoration(
      symbol,
      tooltip,
      isAlarming ? new vscode.ThemeColor('list.errorForeground') : undefined,
    );
  }

  dispose(): void {
    this.provider?.dispose();
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private compare(files: Iterable<MarkedFile>): void {
    inBackground(checkAllForChanges([...files].flatMap(({ ledger, path }) => ledger.marks.dependenciesOf(path))));
  }
}
