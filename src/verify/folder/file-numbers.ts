// Gives each file that a folder's checksum files name one number, however its name is spelled.
import { slashed } from '../../checksums/finding/folders';
import { groupBy, itemAt } from '../../common/collections';
import type { Disk } from '../../engine/disk/disk';
import { likeness, SameFiles } from '../../engine/disk/same-file';
import type { Listing } from '../../engine/results';
import type { Member } from './member';
import type { FolderNames, NamesByFolder } from './names-by-folder';

/** What the walk of a folder found. */
export interface WalkedFiles {
  readonly listing: Listing;
  readonly folders: NamesByFolder;
  readonly disk: Disk;
}

const NONE = -1;

/** The files are numbered from 0, in the order in which they are first named. */
export class FileNumbers {
  /** Where each file is, or was first looked for. */
  readonly paths: string[] = [];
  /** For each file in the walk's listing, its number. */
  private readonly byListing: Int32Array;
  /** The numbers of the other files, such as missing ones. */
  private readonly byPath = new Map<string, number>();
  /** Indexes in the listing, by the `likeness` of their paths. */
  private alike: Map<string, number[]> | undefined;
  private readonly sameFiles: SameFiles;

  constructor(private readonly walk: WalkedFiles) {
    this.byListing = new Int32Array(walk.listing.files.length).fill(NONE);
    this.sameFiles = new SameFiles(walk.disk);
  }

  numberOf(path: string): number | undefined {
    const listed = this.walk.folders.indexOf(path);
    const file = listed === undefined ? this.byPath.get(path) : this.byListing[listed];
    return file === NONE ? undefined : file;
  }

  /** The paths that the walk found and that no entry names. */
  unnamed(): string[] {
    return this.walk.listing.files.filter((_, listed) => this.byListing[listed] === NONE).map(({ path }) => path);
  }

  /** Numbers the files of a member's entries from one index up to another, and calls `visit` for each entry. */
  async addEntries(
    { rows, list, finder }: Member,
    from: number,
    to: number,
    visit: (index: number, file: number) => void,
  ): Promise<void> {
    const { folders, disk } = this.walk;
    const names = list.entries.names(from, to);
    // The folder part of the last name, and what is in that folder.
    let prefix: string | undefined;
    let siblings: FolderNames | undefined;
    for (let index = from; index < to; index++) {
      if (rows.isLeftOut(index)) continue;
      const name = itemAt(names, index - from);
      const cut = name.lastIndexOf('/') + 1;
      if (cut !== prefix?.length || !name.startsWith(prefix)) {
        prefix = name.slice(0, cut);
        const folder = disk.path.dirname(finder.pathOf(`${prefix}name`));
        siblings = finder.base.prefix === '' ? folders.namesIn(folder) : undefined;
      }
      const exact = siblings?.get(name.slice(cut));
      if (exact !== undefined) {
        visit(index, this.addListed(exact));
        continue;
      }
      const path = finder.pathOf(slashed(name));
      let listed = folders.indexOf(path);
      // On Windows and macOS, `README.TXT` opens `readme.txt`. In a checksum file that has both, they are two files.
      if (listed === undefined && !finder.isContested({ name })) {
        for (const other of this.listedLike(path))
          if (await this.sameFiles.isSame(path, this.listedPath(other))) listed = other;
      }
      visit(index, listed === undefined ? this.addOther(path) : this.addListed(listed));
    }
  }

  private listedLike(path: string): readonly number[] {
    this.alike ??= groupBy(this.walk.listing.files.keys(), (listed) => likeness(this.listedPath(listed)));
    return this.alike.get(likeness(path)) ?? [];
  }

  private listedPath(listed: number): string {
    return itemAt(this.walk.listing.files, listed).path;
  }

  private addListed(listed: number): number {
    if (this.byListing[listed] === NONE) this.byListing[listed] = this.paths.push(this.listedPath(listed)) - 1;
    return this.byListing[listed] ?? NONE;
  }

  private addOther(path: string): number {
    const file = this.byPath.get(path) ?? this.paths.push(path) - 1;
    this.byPath.set(path, file);
    return file;
  }
}
