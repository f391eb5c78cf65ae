// Chooses the one base folder that all names in a checksum file are relative to.
import { t } from '@vscode/l10n';
import { itemAt, type NameSet } from '../../common/collections';
import { Pacer } from '../../common/pace';
import { isWithin, relativeName, statIfPresent, type Disk, type PathRules } from '../../engine/disk/disk';
import type { EntryTable } from '../reading/entry-table';
import { subjectOfFileName } from '../reading/file-name';
import { hasExtension, lastPart } from '../reading/heuristics';
import type { ListLocation } from './path-restrictions';
import { isAbsoluteName, toForwardSlashes, type FolderListings } from './folders';

export interface Base {
  readonly folder: string;
  /**
   * The prefix that is stripped from every name: either empty, or folders that each end in a slash. With `flat`, it is
   * only a placeholder.
   */
  readonly prefix: string;
  /**
   * If set, each name is reduced to its base name, except for base names in `shared`, which occur in several folders.
   */
  readonly flat?: { readonly shared: ReadonlySet<string> };
  /** Set if `folder` is a copy of the folder that `prefix` names. */
  readonly isCopy?: true;
  /** Explains the choice, unless the base is simply the checksum file's folder. */
  readonly note?: string;
}

/**
 * The number of names that are sampled when looking for missing files in other folders. The next constant limits the
 * subfolders that are searched.
 */
export const MAX_SAMPLED_NAMES = 200;
const MAX_SUBFOLDERS = 32;
const MAX_TRIED_AS_COMPRESSED = 5000;

/**
 * Chooses the base folder. What counts is whether any listed file exists there, never how many do, so that a copy which
 * lacks a file is not passed over for its original.
 */
export async function chooseBase(folders: FolderListings, entries: EntryTable, where: ListLocation): Promise<Base> {
  const { disk } = folders;
  const home = where.base ?? where.folder;
  if (where.isLiteral) return { folder: home, prefix: '' };
  const shown = (folder: string): string => displayFolder(disk.path, where.folder, folder);
  const chosen = home === where.folder ? undefined : t('The files were looked up in {0}, as you asked.', shown(home));
  const own = { folder: home, prefix: '', ...(chosen !== undefined && { note: chosen }) };
  const firstPath = entries.length > 0 ? folders.pathOf(home, entries.nameAt(0)) : undefined;
  const isChecksumFileItself = (path: string): Promise<boolean> => folders.sameFiles.isSame(path, where.path);
  if (firstPath === undefined || (!(await isChecksumFileItself(firstPath)) && (await folders.isFile(firstPath))))
    return own;

  const containsAnyEntry = async (base: Base): Promise<boolean> => {
    const pacer = new Pacer(where.signal);
    for (const { names, extras } of entries.groups()) {
      for (const reading of extras?.otherNames ? [...names, ...extras.otherNames] : names) {
        if (folders.isKnownMissing(base.folder, nameUnder(base, reading))) continue;
        const paths = await folders.lookUp(base.folder, nameUnder(base, reading));
        if (!Array.isArray(paths) && base.folder === home) return true;
        if (Array.isArray(paths)) for (const path of paths) if (!(await isChecksumFileItself(path))) return true;
      }
      if (pacer.isDue(8)) await pacer.pause();
    }
    return containsCompressedEntry(folders, base, entries);
  };
  if (await containsAnyEntry(own)) return own;

  const common = commonFolders(entries);
  for (let taken = 0; taken < common.length; taken++) {
    // The folder in the names exists, so files with the same names outside it are different files.
    const rest = common.slice(taken).join('');
    if (
      where.base === undefined &&
      !isAbsoluteName(rest) &&
      rest !== './' &&
      (await folders.match(home, rest)).length > 0
    )
      return own;
    const prefix = common.slice(0, taken + 1).join('');
    if (!(await containsAnyEntry({ folder: home, prefix }))) continue;
    const leadsOutside = where.isConfined === true && (isAbsoluteName(prefix) || prefix.startsWith('../'));
    for (let more = taken + 2; leadsOutside && more <= common.length; more++) {
      const longer = common.slice(0, more).join('');
      if (!(await containsAnyEntry({ folder: home, prefix: longer }))) continue;
      const note = t(
        'The listed paths are outside the base folder, and the base folder has two possible copies: one if {0} is removed from the paths, and one if {1} is. Choose a base folder that has only one copy.',
        prefix,
        longer,
      );
      return { ...own, note };
    }
    const why = describePrefix(prefix, leadsOutside);
    return { folder: home, prefix, note: chosen === undefined ? why : `${chosen} ${why}` };
  }
  const subject = where.base === undefined ? subjectOfFileName(lastPart(where.path ?? '')) : undefined;
  if (subject && (await folders.namesIn(home)).includes(subject)) {
    const folder = disk.path.join(home, subject);
    const note = t('Checked the files in the folder {0}, because the checksum file has the same name.', shown(folder));
    if (!(await folders.isFile(folder)) && (await containsAnyEntry({ folder, prefix: '' })))
      return { folder, prefix: '', note };
  }
  if (where.base === undefined)
    for (const folder of parentsOf(disk.path, where)) {
      if (!(await containsAnyEntry({ folder, prefix: '' }))) continue;
      // If a parent has a checksum file with the same name, the parent is the original, and this folder is a copy that
      // has lost its files.
      if (await hasOriginalIn(disk, folder, where)) break;
      const note = t(
        "None of the listed files is in the checksum file's own folder, so they were looked up in the parent folder {0}",
        shown(folder),
      );
      return { folder, prefix: '', note };
    }
  return (await flatBase(folders, entries, own, where)) ?? own;
}

/** Checks whether any file in a sample of the entries exists in compressed form. */
async function containsCompressedEntry(folders: FolderListings, base: Base, entries: EntryTable): Promise<boolean> {
  for (let index = 0; index < entries.length; index += Math.ceil(entries.length / MAX_TRIED_AS_COMPRESSED)) {
    const name = toForwardSlashes(nameUnder(base, entries.nameAt(index)));
    const prefix = name.slice(0, -lastPart(name).length);
    if (prefix !== '' && folders.isKnownMissing(base.folder, prefix.slice(0, -1))) continue;
    if ((await folders.compressedFormsOf(folders.folderOf(base.folder, prefix), lastPart(name))).length > 0)
      return true;
  }
  return false;
}

/**
 * Checks whether `parent` has a checksum file with the same name, either directly or in a subfolder with the same name
 * as this file's folder.
 */
async function hasOriginalIn(disk: Disk, parent: string, { path, folder }: ListLocation): Promise<boolean> {
  if (path === undefined) return false;
  const rules = disk.path;
  const name = rules.basename(path);
  for (const other of [rules.join(parent, name), rules.join(parent, rules.basename(folder), name)])
    if (other !== path && (await statIfPresent(disk, other))) return true;
  return false;
}

/**
 * Returns a base for downloads that are all in one folder, although the checksum file lists them in separate folders.
 */
async function flatBase(
  folders: FolderListings,
  entries: EntryTable,
  { folder, note: chosen }: Base,
  where: ListLocation,
): Promise<Base | undefined> {
  const present = new Set(await folders.namesIn(folder));
  const owners = new Map<string, string>();
  const shared = new Set<string>();
  const pacer = new Pacer(where.signal);
  for (const { names, extras } of entries.groups()) {
    if (!extras?.pin?.skip && !extras?.refusal)
      for (const name of names.map(toForwardSlashes)) {
        const parts = name.split('/');
        const own = parts.pop() ?? '';
        // A folder in the names exists, so files outside it are different files.
        if (parts.some((part) => part === '..' || present.has(part))) return undefined;
        if (!present.has(own)) continue;
        if ((owners.get(own) ?? name) !== name) shared.add(own);
        owners.set(own, name);
      }
    if (pacer.isDue(8)) await pacer.pause();
  }
  for (const name of owners.keys()) {
    const path = folders.pathOf(folder, name);
    if (shared.has(name) || path === where.path || !(await folders.isFile(path))) continue;
    const why = t('None of the listed folders exists here, so each file was looked up by its file name alone.');
    return { folder, prefix: '*/', flat: { shared }, note: chosen === undefined ? why : `${chosen} ${why}` };
  }
  return undefined;
}

function describePrefix(prefix: string, leadsOutside: boolean): string {
  if (leadsOutside)
    return t('The listed paths are outside the base folder, so {0} at the start of each path was ignored.', prefix);
  return isAbsoluteName(prefix)
    ? t(
        'The listed paths are absolute and were made somewhere else, so {0} at the start of each path was ignored.',
        prefix,
      )
    : t('No listed file was found under {0}, so that part at the start of each path was ignored.', prefix);
}

/**
 * Checks whether the names still identify their files. Returns false if so much was stripped from them that they may
 * refer to other files.
 */
export function preservesNames(rules: PathRules, { prefix, folder, isCopy }: Base): boolean {
  return (
    isCopy === true ||
    ['', '/', './'].includes(prefix) ||
    `/${toForwardSlashes(prefix)}`.endsWith(`/${rules.basename(folder)}/`)
  );
}

/**
 * Finds a folder other than the base that contains some of these names. It is only suggested to the user, and never
 * used automatically.
 */
export async function suggestOtherBase(
  folders: FolderListings,
  names: readonly string[],
  base: Base,
  where: ListLocation,
  workingFolder: string | undefined,
): Promise<string | undefined> {
  const rules = folders.disk.path;
  const inside = (await folders.namesIn(where.folder)).filter((name) => !hasExtension(name) && !name.startsWith('.'));
  const candidates = new Set([
    where.folder,
    workingFolder ?? where.folder,
    rules.dirname(where.folder),
    ...parentsOf(rules, where),
    ...inside.slice(0, MAX_SUBFOLDERS).map((name) => rules.join(where.folder, name)),
  ]);
  candidates.delete(base.folder);
  const sought = sampleOf(names).map((name) => nameUnder(base, name));
  for (const folder of candidates) if (await containsAnyName(folders, folder, sought)) return folder;
  return undefined;
}

/**
 * Checks whether the folder contains any of the names. Only the relative names in a sample are tried, and files in
 * `known` do not count.
 */
export async function containsAnyName(
  folders: FolderListings,
  folder: string,
  names: readonly string[],
  known?: NameSet,
): Promise<boolean> {
  for (const name of sampleOf(names).filter((name) => !/^(?:[a-z]:)?[\\/]|^\.\./i.test(name)))
    if ((await folders.match(folder, name)).some((path) => !known?.has(path))) return true;
  return false;
}

/** Returns up to `most` of the items, evenly spaced. */
export function sampleOf<T>(items: ArrayLike<T>, max = MAX_SAMPLED_NAMES): T[] {
  const stride = Math.ceil(items.length / max) || 1;
  return Array.from({ length: Math.ceil(items.length / stride) }, (_, index) => itemAt(items, index * stride));
}

/**
 * Formats a folder's relative path for a message. It ends in a slash, so that `..` is still readable before a full
 * stop.
 */
export function displayFolder(rules: PathRules, from: string, folder: string): string {
  return `${relativeName(rules, from, folder) || '.'}/`;
}

export function nameUnder({ prefix, flat }: Base, name: string): string {
  if (prefix === '') return name;
  const text = toForwardSlashes(name);
  if (flat) return flat.shared.has(lastPart(text)) ? name : lastPart(text);
  return text.startsWith(prefix) ? text.slice(prefix.length) : name;
}

/** Returns the parent folders, nearest first, up to the root. */
export function parentsOf(rules: PathRules, { folder, root }: ListLocation): string[] {
  const parents: string[] = [];
  for (let current = folder; root !== undefined && isWithin(rules, root, current) && !isWithin(rules, current, root);)
    parents.push((current = rules.dirname(current)));
  return parents;
}

/** Returns the folders that every name begins with, each with its trailing slash. */
function commonFolders(entries: EntryTable): string[] {
  let common: string | undefined;
  for (const { names, extras } of entries.groups()) {
    // Skip truncated paths and hashes without a name, which say nothing about the other names.
    if ((extras?.refusal && extras.otherNames) || extras?.pin?.skip?.kind === 'unnamed') continue;
    for (const name of names) {
      if (common !== undefined && name.startsWith(common)) continue;
      const text = toForwardSlashes(name);
      common ??= text.slice(0, text.lastIndexOf('/') + 1);
      while (!text.startsWith(common)) common = common.slice(0, common.slice(0, -1).lastIndexOf('/') + 1);
    }
    if (common === '') break;
  }
  return common?.match(/\/*[^/]*\//g) ?? [];
}
