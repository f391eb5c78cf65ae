// Stats many files in one request to the engine. Calling `stat` on each from Node takes several times as long.
import { itemAt, unique } from '../common/collections';
import { eachLimited, Pacer } from '../common/pace';
import { commonFolder, toFileError, type FileInfo } from '../engine/disk/disk';
import { infoFrom } from '../engine/disk/stamp';
import type { Backend } from '../engine/engine';
import type { CancelOptions } from '../engine/options';
import type { ReadError } from '../engine/results';
import { settledInfo } from './ledger';
import { isWorthAskingEngine, STAMPS_AT_ONCE, STATS_AT_ONCE } from './state';

/**
 * Stats files in bulk. The engine follows links wherever they lead, but the disk may be confined to the workspace. So
 * the engine is used only for files in a folder that the disk allows and that contains no link. Each folder is examined
 * only once, so use a new instance for each run.
 */
export class BulkStat {
  private readonly isPlainFolder = new Map<string, boolean>();
  private examining = Promise.resolve();

  constructor(private readonly backend: Backend) {}

  /** Calls `take` with what `settledInfo` would return for each path, in no particular order. */
  async statEach(
    paths: readonly string[],
    { signal }: CancelOptions,
    onInfo: (index: number, info: FileInfo | ReadError) => void,
  ): Promise<void> {
    const pacer = new Pacer(signal, 16);
    const rest: number[] = [];
    for (let start = 0; start < paths.length; start += STAMPS_AT_ONCE) {
      const infos = await this.askEngine(paths.slice(start, start + STAMPS_AT_ONCE), { signal });
      await pacer.each(infos.entries(), ([at, info]) => {
        if (info?.isSettled) onInfo(start + at, info);
        else rest.push(start + at);
      });
    }
    await eachLimited(rest, STATS_AT_ONCE, async (index) => {
      signal?.throwIfAborted();
      onInfo(index, await settledInfo(this.backend.disk, itemAt(paths, index)).catch(toFileError));
      if (pacer.isDue()) await pacer.pause();
    });
  }

  /**
   * Gets the files' info from the engine. The result is `undefined` for each path that the disk must stat instead:
   * links, errors, and anything but a regular file.
   */
  private async askEngine(paths: readonly string[], options: CancelOptions): Promise<(FileInfo | undefined)[]> {
    const { engine, disk } = this.backend;
    const infos = new Array<FileInfo | undefined>(paths.length);
    if (!isWorthAskingEngine(disk.path, paths.length)) return infos;
    const folders = paths.map((path) => disk.path.dirname(path));
    // Concurrent batches mostly have the same folders, so they examine them one batch at a time.
    await (this.examining = this.examining.then(() => this.examine(unique(folders), options)));

    const indexes = [...paths.keys()].filter((index) => this.isPlainFolder.get(itemAt(folders, index)));
    if (indexes.length === 0) return infos;
    const stamps = await engine.stampFiles(
      indexes.map((index) => itemAt(paths, index)),
      options,
    );
    const now = Date.now();
    stamps.forEach((stamp, at) => {
      // A stamp does not show how much disk space the file uses, so any file may be a cloud placeholder.
      if (stamp !== '') infos[itemAt(indexes, at)] = { kind: 'file', mayBePlaceholder: true, ...infoFrom(stamp, now) };
    });
    return infos;
  }

  /**
   * Records which folders are plain, which means allowed and free of links. A folder that cannot be examined is not
   * plain.
   */
  private async examine(folders: readonly string[], options: CancelOptions): Promise<void> {
    const { engine, disk } = this.backend;
    const unknown = folders.filter((folder) => !this.isPlainFolder.has(folder));
    const allowed: string[] = [];
    await eachLimited(unknown, STATS_AT_ONCE, async (folder) => {
      this.isPlainFolder.set(folder, false);
      if (await disk.realPath?.(folder).catch(() => undefined)) allowed.push(folder);
    });
    if (allowed.length === 0) return;
    const arePlain = await engine.plainFolders(commonFolder(disk.path, allowed), allowed, options).catch(() => []);
    arePlain.forEach((isPlain, index) => this.isPlainFolder.set(itemAt(allowed, index), isPlain));
  }
}
