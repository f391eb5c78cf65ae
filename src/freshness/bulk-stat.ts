// Looks at many files in one request to the engine. From Node, a `stat` of each takes several times as long.
import { itemAt, unique } from '../common/collections';
import { eachLimited, Pacer } from '../common/pace';
import { commonFolder, toFileError, type FileInfo } from '../engine/disk/disk';
import { infoFrom } from '../engine/disk/stamp';
import type { Backend } from '../engine/engine';
import type { Cancellable } from '../engine/options';
import type { FileError } from '../engine/results';
import { settledInfo } from './ledger';
import { isWorthAskingEngine, STAMPS_AT_ONCE, STATS_AT_ONCE } from './state';

/**
 * The engine follows links wherever they lead, and the disk may be confined to the workspace. So the engine is only asked
 * about a file whose folder the disk allows, and holds no link. Each folder is examined once, so use one for each run.
 */
export class BulkStat {
  private readonly isPlainFolder = new Map<string, boolean>();
  private examining = Promise.resolve();

  constructor(private readonly backend: Backend) {}

  /** Gives `take` what `settledInfo` would say of each path, in no particular order. */
  async statEach(
    paths: readonly string[],
    { signal }: Cancellable,
    take: (index: number, info: FileInfo | FileError) => void,
  ): Promise<void> {
    const pacer = new Pacer(signal, 16);
    const rest: number[] = [];
    for (let start = 0; start < paths.length; start += STAMPS_AT_ONCE) {
      const infos = await this.askEngine(paths.slice(start, start + STAMPS_AT_ONCE), { signal });
      await pacer.each(infos.entries(), ([at, info]) => {
        if (info?.isSettled) take(start + at, info);
        else rest.push(start + at);
      });
    }
    await eachLimited(rest, STATS_AT_ONCE, async (index) => {
      signal?.throwIfAborted();
      take(index, await settledInfo(this.backend.disk, itemAt(paths, index)).catch(toFileError));
      if (pacer.isDue()) await pacer.rest();
    });
  }

  /** Gives `undefined` for each path that the disk must be asked about: links, errors and anything but a regular file. */
  private async askEngine(paths: readonly string[], options: Cancellable): Promise<(FileInfo | undefined)[]> {
    const { engine, disk } = this.backend;
    const infos = new Array<FileInfo | undefined>(paths.length);
    if (!isWorthAskingEngine(disk.path, paths.length)) return infos;
    const folders = paths.map((path) => disk.path.dirname(path));
    // Batches that are under way together mostly have the same folders, so they take turns.
    await (this.examining = this.examining.then(() => this.examine(unique(folders), options)));

    const indexes = [...paths.keys()].filter((index) => this.isPlainFolder.get(itemAt(folders, index)));
    if (indexes.length === 0) return infos;
    const stamps = await engine.stampFiles(
      indexes.map((index) => itemAt(paths, index)),
      options,
    );
    const now = Date.now();
    stamps.forEach((stamp, at) => {
      // A stamp does not tell how much room the file takes, so any file may be a cloud placeholder.
      if (stamp !== '') infos[itemAt(indexes, at)] = { kind: 'file', mayBePlaceholder: true, ...infoFrom(stamp, now) };
    });
    return infos;
  }

  /** A folder that cannot be examined is not plain. */
  private async examine(folders: readonly string[], options: Cancellable): Promise<void> {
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
