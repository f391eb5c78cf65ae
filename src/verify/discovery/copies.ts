// Recognises a folder that is a copy, and whose checksum file still has paths that lead to the original files.
import { t } from '@vscode/l10n';
import { chooseBase, sampleOf, type Base } from '../../checksums/finding/base';
import type { ListLocation } from '../../checksums/finding/bounds';
import { Folders, isAbsoluteName, slashed } from '../../checksums/finding/folders';
import { chunksOfList, loadChecksumBytes } from '../../checksums/load';
import { eachName, type EntryTable } from '../../checksums/reading/entry-table';
import { isChecksumFileName, subjectOfFileName } from '../../checksums/reading/file-name';
import type { ChecksumList } from '../../checksums/reading/list';
import { filterInTurn, itemAt, unique } from '../../common/collections';
import { isWithin, statIfPresent, toFileError, type Disk } from '../../engine/disk/disk';
import { leadsToOneOf } from '../../engine/disk/same-file';
import { holdsChecksumsOfParent } from './folders';

/** How many of the names are tried. */
const MOST_NAMES = 32;
/** An original checksum file that is more than this many times larger is not read. */
const MOST_GROWTH = 16;

/**
 * The base of a checksum file that was found, and not named by the user. If `backup/SHA256SUMS` lists `/data/a`, and
 * `backup` is a copy of `/data`, the entry leads to `backup/a`. It returns `undefined` if no name leads outside.
 */
export async function baseOfDiscovered(
  disk: Disk,
  { entries, embedding }: ChecksumList,
  where: ListLocation,
): Promise<Base | undefined> {
  const { path } = where;
  const outsideNames = embedding?.base === undefined && where.base === undefined ? namesLeadingOutside(entries) : [];
  if (path === undefined || outsideNames.length === 0) return undefined;
  const folders = new Folders(disk, where);
  const usual = await chooseBase(folders, entries, where);
  if (usual.prefix !== '') return usual;
  const isInSubfolder = holdsChecksumsOfParent(disk.path.basename(where.folder));
  const folder = isInSubfolder ? disk.path.dirname(where.folder) : where.folder;
  const prefix = await new OriginalSearch(folders, { ...where, path }, folder, entries, outsideNames).run();
  if (prefix === undefined) return usual;
  const note = t(
    'The listed paths lead to {0}. This folder looks like a copy of it, so its own files were checked.',
    prefix,
  );
  return { folder, prefix, isCopy: true, note };
}

/** A sample of the names that are absolute or that lead up. */
export function namesLeadingOutside(entries: EntryTable): string[] {
  const names: string[] = [];
  const visit = (text: string, start: number, end: number): void => {
    const mayLeave = text[start] === '/' || text[start] === '\\' || text[start + 1] === ':' || text[start + 1] === '.';
    const name = mayLeave ? text.slice(start, end) : undefined;
    if (name !== undefined && (isAbsoluteName(slashed(name)) || slashed(name).startsWith('../'))) names.push(name);
  };
  for (const part of entries.between(0, entries.length)) {
    if (typeof part !== 'number') eachName(part, visit);
    else if (!entries.extrasAt(part)?.pin?.skip) visit(entries.nameAt(part), 0, entries.nameAt(part).length);
  }
  return sampleOf(names, MOST_NAMES);
}

/** Looks for the folder that another was copied from. A `prefix` is the start of some names, such as `/data/`. */
class OriginalSearch {
  private readonly disk: Disk;
  /** The path of the checksum file in `folder`. */
  private readonly relativePath: string;

  constructor(
    private readonly folders: Folders,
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
      const present = await this.presentWithout(prefix);
      if (present.length >= (best?.present.length ?? 1)) best = { prefix, present };
    }
    if (best) return (await this.isCopyOf(best.prefix, best.present)) ? best.prefix : undefined;

    // A copy that has lost all its files still has the original's checksum file, though that may have grown since.
    for (const prefix of prefixes) if (await this.isAlsoListedIn(prefix)) return prefix;
    return undefined;
  }

  /** Whether one of these leads to the folder itself. */
  private async leadsBack(prefixes: readonly string[]): Promise<boolean> {
    const paths = prefixes.map((prefix) => this.pathOf(prefix + this.relativePath));
    if (paths.includes(this.where.path)) return true;
    const isItself = await leadsToOneOf(this.disk, [this.where.path]);
    return (await filterInTurn(paths, async (path) => (await this.folders.isFile(path)) && isItself(path))).length > 0;
  }

  /** The names that, without the prefix, are files in the folder. It returns none if one of those has its own entry. */
  private async presentWithout(prefix: string): Promise<string[]> {
    const rests = this.outsideNames
      .map(slashed)
      .filter((name) => name.startsWith(prefix))
      .map((name) => name.slice(prefix.length));
    const present = await filterInTurn(rests, async (rest) => {
      const path = this.folders.pathOf(this.folder, rest);
      return !rest.startsWith('../') && path !== this.where.path && this.folders.isFile(path);
    });
    const isNamed = (name: string): boolean => present.includes(slashed(name).replace(/^\.\//, ''));
    return present.length > 0 && this.entries.names().some(isNamed) ? [] : present;
  }

  /** Equal names are not enough, since a converted file may keep its name, and `inputs.sha256` may list what it came from. */
  private async isCopyOf(prefix: string, present: readonly string[]): Promise<boolean> {
    // `SHA256SUMS` is about its own folder, and `a.sha256` is about the `a` beside it, unless they list a parent's files.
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

  /** Whether the checksum file of the same name there has the first name, the last, and the first that leads outside. */
  private async isAlsoListedIn(prefix: string): Promise<boolean> {
    const { disk, where, entries, outsideNames } = this;
    const path = this.pathOf(prefix + this.relativePath);
    const size = await this.sizeOf(path);
    if (size === undefined || size > MOST_GROWTH * ((await this.sizeOf(where.path)) ?? 0)) return false;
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

/** `/a/b/`, `/a/` and `/` for `/a/b/c`. */
function prefixesOf(name: string): string[] {
  const text = slashed(name);
  return Array.from(text.matchAll(/\//g), ({ index }) => text.slice(0, index + 1)).reverse();
}
