// Recognises a checksum file that was copied along with its folder, and whose paths still lead to the original files.
import { t } from '@vscode/l10n';
import { parentsOf, type Base } from '../../checksums/finding/base';
import type { ListLocation } from '../../checksums/finding/bounds';
import { Folders, isAbsoluteName, slashed } from '../../checksums/finding/folders';
import { chunksOfList, loadChecksumBytes } from '../../checksums/load';
import { eachName, type EntryTable } from '../../checksums/reading/entry-table';
import type { ChecksumList } from '../../checksums/reading/list';
import { unique } from '../../common/collections';
import { statIfPresent, toFileError, type Disk } from '../../engine/disk/disk';
import { leadsToOneOf } from '../../engine/disk/same-file';

/** The checksum file may be this many folders deep in the copy. */
const DEEPEST = 2;
const MOST_NAMES = 16;
/** An original that is more than this many times larger is not read. */
const MOST_GROWTH = 16;

/**
 * If `backup/SHA256SUMS` lists `/data/a`, and `/data/SHA256SUMS` has the same names, this gives the base under which the
 * entry leads to `backup/a`. Otherwise it returns `undefined`.
 */
export async function baseOfCopy(
  disk: Disk,
  { entries, embedding }: ChecksumList,
  where: ListLocation,
): Promise<Base | undefined> {
  const { path } = where;
  const leaving = embedding?.base === undefined && where.base === undefined ? namesThatLeave(entries) : [];
  if (path === undefined || leaving.length === 0) return undefined;

  const folders = new Folders(disk, where);
  const isItself = await leadsToOneOf(disk, [path]);
  const prefixes = unique(leaving.flatMap(foldersOnTheWay));
  for (const folder of [where.folder, ...parentsOf(disk.path, where).slice(0, DEEPEST)]) {
    const tail = disk.path.relative(folder, path);
    const others: { prefix: string; path: string }[] = [];
    for (const prefix of prefixes) {
      const other = folders.pathOf(where.folder, prefix + tail);
      if (!(await folders.isFile(other))) continue;
      // The names lead into this very folder.
      if (await isItself(other)) return undefined;
      others.push({ prefix, path: other });
    }
    for (const { prefix, path: other } of others) {
      const sample = [
        entries.nameAt(0),
        entries.nameAt(entries.length - 1),
        leaving.find((name) => slashed(name).startsWith(prefix)) ?? '',
      ];
      if (!(await hasNames(disk, other, sample, { ...where, path }))) continue;
      const note = t('This is a copy of the checksum file in {0}, so the files in the copy were checked.', prefix);
      return { folder, prefix, isCopy: true, note };
    }
  }
  return undefined;
}

/** The first few names that are absolute or that lead up. */
export function namesThatLeave(entries: EntryTable): string[] {
  const names: string[] = [];
  const visit = (text: string, start: number, end: number): void => {
    const mayLeave = text[start] === '/' || text[start] === '\\' || text[start + 1] === ':' || text[start + 1] === '.';
    if (!mayLeave) return;
    const name = text.slice(start, end);
    if (isAbsoluteName(slashed(name)) || slashed(name).startsWith('../')) names.push(name);
  };
  for (const part of entries.between(0, entries.length)) {
    if (typeof part !== 'number') eachName(part, visit);
    else if (!entries.extrasAt(part)?.pin?.skip) visit(entries.nameAt(part), 0, entries.nameAt(part).length);
    if (names.length >= MOST_NAMES) break;
  }
  return names.slice(0, MOST_NAMES);
}

/** `/a/b/`, `/a/` and `/` for `/a/b/c`. */
function foldersOnTheWay(name: string): string[] {
  const text = slashed(name);
  return Array.from(text.matchAll(/\//g), ({ index }) => text.slice(0, index + 1)).reverse();
}

async function hasNames(
  disk: Disk,
  other: string,
  names: readonly string[],
  copy: ListLocation & { path: string },
): Promise<boolean> {
  const sizeOf = async (path: string): Promise<number> => (await statIfPresent(disk, path))?.size ?? 0;
  if ((await sizeOf(other)) > MOST_GROWTH * (await sizeOf(copy.path))) return false;
  const where = { folder: disk.path.dirname(other), path: other, signal: copy.signal };
  const list = await loadChecksumBytes(disk, chunksOfList(disk, other), where).catch(toFileError);
  if ('code' in list) return false;
  const own = new Set(list.entries.names());
  return names.every((name) => own.has(name));
}
