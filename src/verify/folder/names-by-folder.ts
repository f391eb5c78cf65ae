// The names that a walk found, grouped by folder. Looking up a short name is much faster than looking up a whole path.
import { isWithin, withSeparator, type PathRules } from '../../engine/disk/disk';

/**
 * Maps each name in a folder to its index in the listing's files. The index is `undefined` for anything else, such as a
 * subfolder.
 */
export type FolderNames = ReadonlyMap<string, number | undefined>;

export class NamesByFolder {
  private readonly folders = new Map<string, Map<string, number | undefined>>();
  /** The folder of the last path that was added. The next path is usually in the same folder. */
  private last = { prefix: '\0', names: new Map<string, number | undefined>() };

  constructor(
    private readonly rules: PathRules,
    private readonly root: string,
  ) {
    this.folders.set(root, new Map());
  }

  /** Adds a path, and returns its last segment. */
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

  /** Returns the root, and each folder that contains a file, with their names. */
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
