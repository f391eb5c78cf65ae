import type * as vscode from 'vscode';
import { ListingState } from '../../freshness/listing';
import { NamesState } from '../../freshness/names';
import type { FileEventListener } from '../documents';
import type { FileSystemContext } from './file-system-context';

/**
 * The most folders to watch. They need their own watchers, because the workspace's watcher excludes some folders and
 * covers nothing outside the workspace.
 */
const MAX_FOLDERS = 64;

/** Watches the folders of the files that a view displays, so that the ledger is told about their changes. */
export class FolderWatch implements vscode.Disposable {
  private readonly watchers = new Map<string, vscode.Disposable>();

  constructor(
    private readonly fileSystem: FileSystemContext,
    private readonly listener?: FileEventListener,
  ) {}

  /**
   * Watches the folders of these files. All the watchers are recreated, because a watcher follows its folder when the
   * folder is renamed.
   */
  watchFoldersOf(files: Iterable<{ readonly path: string }>): void {
    const old = [...this.watchers.values()];
    this.watchers.clear();
    const rules = this.fileSystem.backend.disk.path;
    let prefix = '\0';
    for (const file of files) {
      const path =
        file instanceof ListingState || file instanceof NamesState ? rules.join(file.path, 'any') : file.path;
      // Fast path: most files are in the same folder as the previous one.
      if (path.startsWith(prefix) && !path.includes(rules.sep, prefix.length)) continue;
      const folder = rules.dirname(path);
      prefix = folder + rules.sep;
      if (!this.watchers.has(folder)) this.watchers.set(folder, this.fileSystem.watchFolder(folder, this.listener));
      if (this.watchers.size === MAX_FOLDERS) break;
    }
    for (const watcher of old) watcher.dispose();
  }

  dispose(): void {
    this.watchFoldersOf([]);
  }
}
