// Chooses how a folder is watched. It takes what it needs of the editor as arguments, so that it has plain unit tests.
import { isWithin, type Disk } from '../../engine/disk/disk';
import { likeness } from '../../engine/disk/same-file';

export type PathEvent = (path: string, mayBeNew: boolean) => void;

/** Each function returns one that stops the listening. */
export interface Watchers {
  readonly disk: Pick<Disk, 'path' | 'watch'>;
  readonly workspaceFolders: readonly string[];
  /** Listens to the recursive watcher that the editor has on the workspace anyway. */
  listenToWorkspace(listener: PathEvent): () => void;
  /** Has the editor open a new watcher on the folder. */
  openWatcher(folder: string, listener: PathEvent): () => void;
}

/**
 * Reports changes to a folder's own files. On Windows, a watcher on a folder stops every folder above it from being
 * renamed, so none is opened inside the workspace. The disk's own `watch`, which only Linux has, locks nothing.
 */
export function watchFolder(watchers: Watchers, folder: string, listener: PathEvent): () => void {
  const { disk, workspaceFolders } = watchers;
  if (disk.watch) return disk.watch(folder, (path) => listener(path, true));
  if (!workspaceFolders.some((root) => isWithin(disk.path, root, folder)))
    return watchers.openWatcher(folder, listener);

  const key = likeness(folder);
  return watchers.listenToWorkspace((path, mayBeNew) => {
    if (likeness(disk.path.dirname(path)) === key) listener(path, mayBeNew);
  });
}
