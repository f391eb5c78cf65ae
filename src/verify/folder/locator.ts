// Resolves the names in a checksum file to paths in the folder that is being verified. A name may lead to a file in the
// folder with backslashes, in another letter case or Unicode form, or through a link to a folder.
import { isOfLocalFile } from '../../checksums/embedded/presence';
import { nameUnder } from '../../checksums/finding/base';
import type { Finder } from '../../checksums/finding/finder';
import { toForwardSlashes } from '../../checksums/finding/folders';
import type { Entry } from '../../checksums/reading/entry';
import type { EntryTable } from '../../checksums/reading/entry-table';
import { eachLimited, Pacer } from '../../common/pace';
import { isWithin, type Disk } from '../../engine/disk/disk';
import { linkResolver } from '../discovery/folders';
import type { NamesByFolder } from './names-by-folder';

export class Locator {
  private readonly resolveLinks: (folder: string) => Promise<string>;

  constructor(
    private readonly disk: Disk,
    private readonly root: string,
    private readonly walked: NamesByFolder,
    private readonly signal: AbortSignal | undefined,
  ) {
    this.resolveLinks = linkResolver(disk, root);
  }

  /**
   * Returns the path of an entry's file as the walk spells it. For a missing file, this is where the file should be.
   */
  async pathOf(finder: Finder, entry: Entry): Promise<string> {
    const rules = this.disk.path;
    const finding = finder.missingFiles.isCertainlyMissing(entry.name) ? undefined : await finder.find(entry);
    const renamed = finding?.kind === 'renamed' && finding.paths.length === 1 ? finding.paths[0] : undefined;
    const standIn = finding?.kind === 'compressed' ? finding.paths[0] : renamed;
    const path = finding?.kind === 'found' ? finding.path : (standIn ?? finder.pathOf(toForwardSlashes(entry.name)));
    const folder = rules.dirname(path);
    const own = await this.withoutLinks(finder, folder);
    return own === folder ? path : rules.join(own, rules.basename(path));
  }

  /** Returns a function that checks whether an entry's file is inside the folder, even if that file is missing. */
  async testForInside(finder: Finder, entries: EntryTable): Promise<(entry: Entry) => boolean> {
    const foldersOf = ({ name, extras }: Entry): string[] =>
      [name, ...(extras?.otherNames ?? []), ...(extras?.knownAs === undefined ? [] : [extras.knownAs])].map((own) => {
        const text = toForwardSlashes(nameUnder(finder.base, own));
        return text.slice(0, text.lastIndexOf('/') + 1);
      });
    const named = new Set<string>();
    await new Pacer(this.signal).each(entries, (entry) => {
      if (isOfLocalFile(entry)) for (const folder of foldersOf(entry)) named.add(folder);
    });
    const inside = new Set<string>();
    await eachLimited(named, 16, async (folder) => {
      this.signal?.throwIfAborted();
      if (await this.leadsInside(finder, folder)) inside.add(folder);
    });
    return (entry) => isOfLocalFile(entry) && foldersOf(entry).some((folder) => inside.has(folder));
  }

  /** Checks whether there are entries for local files, and all of those files are outside the folder. */
  async isAllOutside(finder: Finder, entries: EntryTable): Promise<boolean> {
    if (!entries.someSegment(isOfLocalFile)) return false;
    const first = entries.entryAt(0);
    if (isOfLocalFile(first) && this.walked.indexOf(finder.pathOf(first.name)) !== undefined) return false;
    return !entries.some(await this.testForInside(finder, entries));
  }

  /**
   * Checks whether `name` leads into the folder. `name` is the folder part of an entry's name: empty, or ending in a
   * slash.
   */
  private async leadsInside(finder: Finder, name: string): Promise<boolean> {
    const { folders, base } = finder;
    const rules = this.disk.path;
    const literal = folders.folderOf(base.folder, name);
    if (isWithin(rules, this.root, literal)) return true;
    const found = name === '' ? [] : await folders.match(base.folder, name);
    for (const folder of [literal, ...found])
      if (isWithin(rules, this.root, await this.withoutLinks(finder, folder))) return true;
    return false;
  }

  private async withoutLinks(finder: Finder, folder: string): Promise<string> {
    return this.walked.namesIn(folder) || (await finder.refusalOf(folder)) ? folder : this.resolveLinks(folder);
  }
}
