// Gives one number to each file that a folder's checksum files list, however its name is spelled.
import { toForwardSlashes } from '../../checksums/finding/folders';
import { itemAt } from '../../common/collections';
import type { Disk } from '../../engine/disk/disk';
import type { Listing } from '../../engine/results';
import type { Locator } from './locator';
import type { Member } from './member';
import type { FolderNames, NamesByFolder } from './names-by-folder';

/** What the walk of a folder found. */
export interface WalkedFiles {
  readonly listing: Listing;
  readonly folders: NamesByFolder;
  readonly locator: Locator;
  readonly disk: Disk;
}

const NONE = -1;

/** Numbers the files from 0, in the order in which they are first listed. */
export class FileNumbers {
  /** For each file, the path where it is, or where it was first looked for. */
  readonly paths: string[] = [];
  /** The number of each file in the walk's listing, by its index in that listing. */
  private readonly byListing: Int32Array;
  /** The numbers of the files that the walk did not find, such as missing ones. */
  private readonly byPath = new Map<string, number>();

  constructor(private readonly walk: WalkedFiles) {
    this.byListing = new Int32Array(walk.listing.files.length).fill(NONE);
  }

  numberOf(path: string): number | undefined {
    const found = this.walk.folders.indexOf(path);
    const file = found === undefined ? this.byPath.get(path) : this.byListing[found];
    return file === NONE ? undefined : file;
  }

  /** Checks whether the walk found the file. It did not find a missing file, for example. */
  wasFound(file: number): boolean {
    return this.byPath.size === 0 || !this.byPath.has(itemAt(this.paths, file));
  }

  /** Returns the paths that the walk found and that no entry lists. */
  unlistedPaths(): string[] {
    return this.walk.listing.files.filter((_, found) => this.byListing[found] === NONE).map(({ path }) => path);
  }

  /**
   * Numbers the files of a member's entries from index `from` to just before `to`, and calls `visit` for each entry.
   */
  async addEntries(
    { rows, list, finder }: Member,
    from: number,
    to: number,
    visit: (index: number, file: number) => void,
  ): Promise<void> {
    const { folders, locator } = this.walk;
    const { base } = finder;
    const names = list.entries.names(from, to);
    // Cache the folder part of the previous name, and the names in that folder.
    let prefix: string | undefined;
    let siblings: FolderNames | undefined;
    for (let index = from; index < to; index++) {
      if (rows.isLeftOut(index)) continue;
      const name = itemAt(names, index - from);
      const cut = name.lastIndexOf('/') + 1;
      if (cut !== prefix?.length || !name.startsWith(prefix)) {
        prefix = name.slice(0, cut);
        siblings = base.prefix === '' ? folders.namesIn(finder.folders.folderOf(base.folder, prefix)) : undefined;
      }
      const found = siblings?.get(name.slice(cut)) ?? folders.indexOf(finder.pathOf(toForwardSlashes(name)));
      if (found !== undefined) visit(index, this.addFound(found));
      else visit(index, this.addPath(await locator.pathOf(finder, list.entries.entryAt(index))));
    }
  }

  private addFound(found: number): number {
    if (this.byListing[found] === NONE)
      this.byListing[found] = this.paths.push(itemAt(this.walk.listing.files, found).path) - 1;
    return this.byListing[found] ?? NONE;
  }

  private addPath(path: string): number {
    const found = this.walk.folders.indexOf(path);
    if (found !== undefined) return this.addFound(found);
    const file = this.byPath.get(path) ?? this.paths.push(path) - 1;
    this.byPath.set(path, file);
    return file;
  }
}
