import type * as vscode from 'vscode';
import { ListingState } from '../../freshness/listing';
import { NamesState } from '../../freshness/names';
import type { FileEvent } from '../documents';
import type { Place } from './places';

/** The workspace's watcher leaves some folders out, and does not reach beyond the workspace. */
const MOST_FOLDERS = 64;

/** Watches the folders of the files that something has on view, so that the ledger hears of them. */
export class FolderWatch implements vscode.Disposable {
  private readonly watchers = new Map<string, vscode.Disposable>();

  constructor(
    private readonly place: Place,
    private readonly listener?: FileEvent,
  ) {}

  /** Starts over, since a watcher follows its folder when that is renamed. */
  cover(files: Iterable<{ readonly path: string }>): void {
    const old = [...this.watchers.values()];
    this.watchers.clear();
    const rules = this.place.backend.disk.path;
    let prefix = '\0';
    for (const file of files) {
      const path =
        file instanceof ListingState || file instanceof NamesState ? rules.join(file.path, 'any') : file.path;
      // Most files are beside the one before.
      if (path.startsWith(prefix) && !path.includes(rules.sep, prefix.length)) continue;
      const folder = rules.dirname(path);
      prefix = folder + rules.sep;
      if (!this.watchers.has(folder)) this.watchers.set(folder, this.place.watchFolder(folder, this.listener));
      if (this.watchers.size === MOST_FOLDERS) break;
    }
    for (const watcher of old) watcher.dispose();
  }

  dispose(): void {
    this.cover([]);
  }
}
