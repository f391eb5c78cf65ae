// The names that a walk found, by their folders. Looking up a short name is much quicker than looking up a whole path.
import { isWithin, withSeparator, type PathRules } from '../../engine/disk/disk';

/** For each name in a folder, its index among the files of the listing. It is `undefined` for a subfolder, for example. */
export type FolderNames = ReadonlyMap<string, number | undefined>;

export class NamesByFolder {
  private readonly folders = new Map<string, Map<string, number | undefined>>();
  /** The folder of the last path that was added. The next is usually in it too. */
  private last = { prefix: '\0', names: new Map<string, number | undefined>() };

  constructor(
    private readonly rules: PathRules,
    private readonly root: string,
  ) {
    this.folders.set(root, new Map());
  }

  /** Returns the last part of the path. */
  add(path: string, index: number | undefined): string {
    const { rules } = this;
    if (!path.startsWith(this.last.prefix) || path.includes(rules.sep, this.last.prefix.length)) {
      const folder = rules.dirname(path);
      this.last = { prefix: withSeparator(rules, folder), names: this.addFolder(folder) };
    }
    const name = path.slice(this.last.prefix.length);
    this.last.names.set(name, index);
    return name;
  }

  /** The root, and each folder that holds any file. */
  entries(): Iterable<[string, FolderNames]> {
    return this.folders;
  }

  namesIn(folder: string): FolderNames | undefined {
    return this.folders.get(folder);
  }

  indexOf(path: string): number | undefined {
    return this.folders.get(this.rules.dirname(path))?.get(this.rules.basename(path));
  }

  private addFolder(folder: string): Map<string, number | undefined> {
    const known = this.folders.get(folder);
    if (known) return known;
    const names = new Map<string, number | undefined>();
    this.folders.set(folder, names);
    const parent = this.rules.dirname(folder);
    if (isWithin(this.rules, this.root, parent)) this.addFolder(parent).set(this.rules.basename(folder), undefined);
    return names;
  }
}
