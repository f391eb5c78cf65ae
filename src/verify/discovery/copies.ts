// Detects a copied folder whose checksum file still has paths that lead to the original files.
import { t } from '@vscode/l10n';
import { chooseBase, sampleOf, type Base } from '../../checksums/finding/base';
import type { ListLocation } from '../../checksums/finding/path-restrictions';
import { FolderListings, isAbsoluteName, toForwardSlashes } from '../../checksums/finding/folders';
import { chunksOfList, loadChecksumBytes } from '../../checksums/load';
import { eachName, type EntryTable } from '../../checksums/reading/entry-table';
import { isChecksumFileName, subjectOfFileName } from '../../checksums/reading/file-name';
import type { ChecksumList } from '../../checksums/reading/list';
import { filterAsync, itemAt, unique } from '../../common/collections';
import { isWithin, statIfPresent, toFileError, type Disk } from '../../engine/disk/disk';
import { leadsToOneOf } from '../../engine/disk/same-file';
import { holdsChecksumsOfParent } from './folders';

/** How many of the listed names are sampled. */
const MAX_SAMPLED_NAMES = 32;
/** The original's checksum file is not read if it is more than this many times as large as the copy's. */
const MAX_GROWTH_FACTOR = 16;

/**
 * Returns the base folder for a checksum file that was found by a search, not named by the user. If `backup/SHA256SUMS`
 * lists `/data/a`, and `backup` is a copy of `/data`, the entry leads to `backup/a`. Returns `undefined` if no name
 * leads outside the folder.
 */
export async function baseOfDiscovered(
  disk: Disk,
  { entries, embedding }: ChecksumList,
  where: ListLocation,
): Promise<Base | undefined> {
  const { path } = where;
  const outsideNames = embedding?.base === undefined && where.base === undefined ? namesLeadingOutside(entries) : [];
  if (path === undefined || outsideNames.length === 0) return undefined;
  const folders = new FolderListings(disk, where);
  const usual = await chooseBase(folders, entries, where);
  if (usual.prefix !== '') return usual;
  const isInSubfolder = holdsChecksumsOfParent(disk.path.basename(where.folder));
  const folder = isInSubfolder ? disk.path.dirname(where.folder) : where.folder;
  const prefix = await new OriginalFolderSearch(folders, { ...where, path }, folder, entries, outsideNames).run();
  if (prefix === undefined) return usual;
  const note = t(
    'The listed paths point to {0}. This folder looks like a copy of that one, so the files in this folder were checked.',
    prefix,
  );
  return { folder, prefix, isCopy: true, note };
}

/** Returns a sample of the names that are absolute or start with `../`. */
export function namesLeadingOutside(entries: EntryTable): string[] {
  const names: string[] = [];
  const visit = (text: string, start: number, end: number): void => {
    const mayLeave = text[start] === '/' || text[start] === '\\' || text[start + 1] === ':' || text[start + 1] === '.';
    const name = mayLeave ? text.slice(start, end) : undefined;
    if (name !== undefined && (isAbsoluteName(toForwardSlashes(name)) || toForwardSlashes(name).startsWith('../')))
      names.push(name);
  };
  for (const part of entries.between(0, entries.length)) {
    if (typeof part !== 'number') eachName(part, visit);
    else if (!entries.extrasAt(part)?.pin?.skip) visit(entries.nameAt(part), 0, entries.nameAt(part).length);
  }
  return sampleOf(names, MAX_SAMPLED_NAMES);
}

/**
 * Searches for the original of a folder that may be a copy. A `prefix` is the start of some listed names, such as
 * `/data/`.
 */
class OriginalFolderSearch {
  private readonly disk: Disk;
  /** The path of the checksum file, relative to `folder`. */
  private readonly relativePath: string;

  constructor(
    private readonly folders: FolderListings,
    private readonly where: ListLocation & { readonly path: string },
    /** The folder that may be a copy. */
    private readonly folder: string,
    private readonly entries: EntryTable,
    private readonly outsideNames: readonly string[],
  ) {
    this.disk = folders.disk;
    this.relativePath = this.disk.path.relative(folder, where.path);
  }

  async run(): Promise<string | undefined> {
    const { outsideNames } = this;
    const ends = [itemAt(outsideNames, 0), itemAt(outsideNames, outsideNames.length - 1)];
    const prefixes = unique(ends.flatMap(prefixesOf));
    if (await this.leadsBack(prefixes)) return undefined;

    let best: { prefix: string; present: string[] } | undefined;
    for (const prefix of prefixes) {
      const present = await this.presentWithoutPrefix(prefix);
      if (present.length >= (best?.present.length ?? 1)) best = { prefix, present };
    }
    if (best) return (await this.isCopyOf(best.prefix, best.present)) ? best.prefix : undefined;

    // A copy that has lost all its files is recognised by its checksum file, although the original's may have grown
    // since.
    for (const prefix of prefixes) if (await this.isAlsoListedIn(prefix)) return prefix;
    return undefined;
  }

  /** Checks whether any prefix leads back to the folder itself. */
  private async leadsBack(prefixes: readonly string[]): Promise<boolean> {
    const paths = prefixes.map((prefix) => this.pathOf(prefix + this.relativePath));
    if (paths.includes(this.where.path)) return true;
    const isItself = await leadsToOneOf(this.disk, [this.where.path]);
    return (await filterAsync(paths, async (path) => (await this.folders.isFile(path)) && isItself(path))).length > 0;
  }

  /**
   * Returns the listed names that are files in the folder once `prefix` is removed. Returns an empty array if any of
   * those files has an entry of its own.
   */
  private async presentWithoutPrefix(prefix: string): Promise<string[]> {
    const rests = this.outsideNames
      .map(toForwardSlashes)
      .filter((name) => name.startsWith(prefix))
      .map((name) => name.slice(prefix.length));
    const present = await filterAsync(rests, async (rest) => {
      const path = this.folders.pathOf(this.folder, rest);
      return !rest.startsWith('../') && path !== this.where.path && this.folders.isFile(path);
    });
    const isNamed = (name: string): boolean => present.includes(toForwardSlashes(name).replace(/^\.\//, ''));
    return present.length > 0 && this.entries.names().some(isNamed) ? [] : present;
  }

  /**
   * Checks whether the folder is a copy of the one at `prefix`. Equal names are not enough: a converted file may keep
   * its name, and `inputs.sha256` may list the files that it was converted from.
   */
  private async isCopyOf(prefix: string, present: readonly string[]): Promise<boolean> {
    // `SHA256SUMS` describes its own folder, and `a.sha256` describes the `a` beside it, unless they list a parent
    // folder's files.
    const name = this.disk.path.basename(this.where.path);
    const subject = subjectOfFileName(name);
    const isAboutFolder = subject === undefined ? isChecksumFileName(name) : present.includes(subject);
    if (isAboutFolder && !isWithin(this.disk.path, this.pathOf(`${prefix}.`), this.folder)) return true;
    if (isAbsoluteName(prefix))
      for (const rest of present) {
        const original = await this.sizeOf(this.pathOf(prefix + rest));
        const own = await this.sizeOf(this.folders.pathOf(this.folder, rest));
        if (original === undefined || own === original || own === 0) return true;
      }
    return this.isAlsoListedIn(prefix);
  }

  /**
   * Checks whether the folder at `prefix` has a checksum file with the same name that lists three of the same names:
   * the first, the last, and the first that leads outside.
   */
  private async isAlsoListedIn(prefix: string): Promise<boolean> {
    const { disk, where, entries, outsideNames } = this;
    const path = this.pathOf(prefix + this.relativePath);
    const size = await this.sizeOf(path);
    if (size === undefined || size > MAX_GROWTH_FACTOR * ((await this.sizeOf(where.path)) ?? 0)) return false;
    const options = { folder: disk.path.dirname(path), path, signal: where.signal };
    const list = await loadChecksumBytes(disk, chunksOfList(disk, path), options).catch(toFileError);
    if ('code' in list) return false;
    const names = new Set(list.entries.names());
    const sample = [entries.nameAt(0), entries.nameAt(entries.length - 1), itemAt(outsideNames, 0)];
    return sample.every((name) => names.has(name));
  }

  private async sizeOf(path: string): Promise<number | undefined> {
    return (await this.folders.isFile(path)) ? (await statIfPresent(this.disk, path))?.size : undefined;
  }

  private pathOf(name: string): string {
    return this.folders.pathOf(this.where.folder, name);
  }
}

/** Returns the folder prefixes of a name, longest first: `/a/b/`, `/a/` and `/` for `/a/b/c`. */
function prefixesOf(name: string): string[] {
  const text = toForwardSlashes(name);
  return Array.from(text.matchAll(/\//g), ({ index }) => text.slice(0, index + 1)).reverse();
}
