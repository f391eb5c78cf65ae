// Chooses how to watch a folder. The editor's functions are passed in as arguments, so that this file can have plain
// unit tests.
import { isWithin, type Disk } from '../../engine/disk/disk';
import { foldedPathKey } from '../../engine/disk/same-file';

export type PathEventListener = (path: string, mayBeNew: boolean) => void;

/** The available ways to watch. Each method returns a function that stops listening. */
export interface Watchers {
  readonly disk: Pick<Disk, 'path' | 'watch'>;
  readonly workspaceFolders: readonly string[];
  /** Listens to the recursive watcher that the editor already has on the workspace. */
  listenToWorkspace(listener: PathEventListener): () => void;
  /** Asks the editor to open a new watcher on the folder. */
  openWatcher(folder: string, listener: PathEventListener): () => void;
}

/**
 * Watches the files directly in a folder. On Windows, a watcher on a folder prevents every folder above it from being
 * renamed, so no watcher is opened inside the workspace. The disk's own `watch`, which exists only on Linux, does not
 * lock anything.
 */
export function watchFolder(watchers: Watchers, folder: string, listener: PathEventListener): () => void {
  const { disk, workspaceFolders } = watchers;
  if (disk.watch) return disk.watch(folder, (path) => listener(path, true));
  if (!workspaceFolders.some((root) => isWithin(disk.path, root, folder)))
    return watchers.openWatcher(folder, listener);

  const key = foldedPathKey(folder);
  return watchers.listenToWorkspace((path, mayBeNew) => {
    if (foldedPathKey(disk.path.dirname(path)) === key) listener(path, mayBeNew);
  });
}
