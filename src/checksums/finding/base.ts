// The one folder that all of a list's names are relative to.
import { t } from '@vscode/l10n';
import { itemAt, type NameSet } from '../../common/collections';
import { Pacer } from '../../common/pace';
import { isWithin, relativeName, statIfPresent, type Disk, type PathRules } from '../../engine/disk/disk';
import type { EntryTable } from '../reading/entry-table';
import { subjectOfFileName } from '../reading/file-name';
import { hasExtension, lastPart } from '../reading/looks';
import type { ListLocation } from './bounds';
import { isAbsoluteName, slashed, type Folders } from './folders';

export interface Base {
  readonly folder: string;
  /** What is taken off every name: empty, or folders with a slash after each. With `flat`, it is only a mark. */
  readonly prefix: string;
  /** Each name loses its own folders, unless its last part is `shared` with a name in another folder. */
  readonly flat?: { readonly shared: ReadonlySet<string> };
  /** `folder` is a copy of the folder that `prefix` names. */
  readonly isCopy?: true;
  /** Says why, unless it is simply the list's folder. */
  readonly note?: string;
}

/** Missing files are looked for elsewhere by this many names, and in this many subfolders. */
export const MOST_NAMES = 200;
const MOST_SUBFOLDERS = 32;
const MOST_TRIED_AS_COMPRESSED = 5000;

/** It goes by whether any entry is there, never by how many are: a copy that lacks a file must not lose to its original. */
export async function chooseBase(folders: Folders, entries: EntryTable, where: ListLocation): Promise<Base> {
  const { disk } = folders;
  const home = where.base ?? where.folder;
  if (where.isLiteral) return { folder: home, prefix: '' };
  const shown = (folder: string): string => shownFolder(disk.path, where.folder, folder);
  const chosen = home === where.folder ? undefined : t('The names were looked up in {0}, as asked.', shown(home));
  const own = { folder: home, prefix: '', ...(chosen !== undefined && { note: chosen }) };
  const firstPath = entries.length > 0 ? folders.pathOf(home, entries.nameAt(0)) : undefined;
  const isTheList = (path: string): Promise<boolean> => folders.sameFiles.isSame(path, where.path);
  if (firstPath === undefined || (!(await isTheList(firstPath)) && (await folders.isFile(firstPath)))) return own;

  const holdsAny = async (base: Base): Promise<boolean> => {
    const pacer = new Pacer(where.signal);
    for (const { names, extras } of entries.groups()) {
      for (const reading of extras?.otherNames ? [...names, ...extras.otherNames] : names) {
        if (folders.surelyLacks(base.folder, nameUnder(base, reading))) continue;
        const paths = await folders.lookUp(base.folder, nameUnder(base, reading));
        if (!Array.isArray(paths) && base.folder === home) return true;
        if (Array.isArray(paths)) for (const path of paths) if (!(await isTheList(path))) return true;
      }
      if (pacer.isDue(8)) await pacer.rest();
    }
    return holdsCompressed(folders, base, entries);
  };
  if (await holdsAny(own)) return own;

  const common = commonFolders(entries);
  for (let taken = 0; taken < common.length; taken++) {
    // The folder that the names speak of is here, so files of the same names outside it are other files.
    const rest = common.slice(taken).join('');
    if (
      where.base === undefined &&
      !isAbsoluteName(rest) &&
      rest !== './' &&
      (await folders.match(home, rest)).length > 0
    )
      return own;
    const prefix = common.slice(0, taken + 1).join('');
    if (!(await holdsAny({ folder: home, prefix }))) continue;
    const leadsOutside = where.isConfined === true && (isAbsoluteName(prefix) || prefix.startsWith('../'));
    for (let more = taken + 2; leadsOutside && more <= common.length; more++) {
      const longer = common.slice(0, more).join('');
      if (!(await holdsAny({ folder: home, prefix: longer }))) continue;
      const note = t(
        'The names lead outside the base folder, which has such files both without {0} and without {1}. Choose a base folder that holds only one copy.',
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
    const note = t(
      'The checksum file is named after the folder {0}, so the names were looked up there.',
      shown(folder),
    );
    if (!(await folders.isFile(folder)) && (await holdsAny({ folder, prefix: '' })))
      return { folder, prefix: '', note };
  }
  if (where.base === undefined)
    for (const folder of parentsOf(disk.path, where)) {
      if (!(await holdsAny({ folder, prefix: '' }))) continue;
      // A parent with a list of the same name is the original, and this is a copy that has lost its files.
      if (await hasOriginalIn(disk, folder, where)) break;
      const note = t(
        'No listed file is beside the checksum file, so the names were looked up in the parent folder {0}.',
        shown(folder),
      );
      return { folder, prefix: '', note };
    }
  return (await flatBase(folders, entries, own, where)) ?? own;
}

/** Whether any of a sample of the entries is there in compressed form. */
async function holdsCompressed(folders: Folders, base: Base, entries: EntryTable): Promise<boolean> {
  for (let index = 0; index < entries.length; index += Math.ceil(entries.length / MOST_TRIED_AS_COMPRESSED)) {
    const name = slashed(nameUnder(base, entries.nameAt(index)));
    const prefix = name.slice(0, -lastPart(name).length);
    if (prefix !== '' && folders.surelyLacks(base.folder, prefix.slice(0, -1))) continue;
    if ((await folders.compressedFormsOf(folders.folderOf(base.folder, prefix), lastPart(name))).length > 0)
      return true;
  }
  return false;
}

/** Whether a parent folder has a checksum file of the same name, directly or in a subfolder named as this one's is. */
async function hasOriginalIn(disk: Disk, parent: string, { path, folder }: ListLocation): Promise<boolean> {
  if (path === undefined) return false;
  const rules = disk.path;
  const name = rules.basename(path);
  for (const other of [rules.join(parent, name), rules.join(parent, rules.basename(folder), name)])
    if (other !== path && (await statIfPresent(disk, other))) return true;
  return false;
}

/** For downloads that lie in one folder, although each is listed in a folder of its own. */
async function flatBase(
  folders: Folders,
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
      for (const name of names.map(slashed)) {
        const parts = name.split('/');
        const own = parts.pop() ?? '';
        // A folder that the names speak of is here, so files outside it are other files.
        if (parts.some((part) => part === '..' || present.has(part))) return undefined;
        if (!present.has(own)) continue;
        if ((owners.get(own) ?? name) !== name) shared.add(own);
        owners.set(own, name);
      }
    if (pacer.isDue(8)) await pacer.rest();
  }
  for (const name of owners.keys()) {
    const path = folders.pathOf(folder, name);
    if (shared.has(name) || path === where.path || !(await folders.isFile(path))) continue;
    const why = t('None of the listed folders is here, so each file was looked for by its name alone.');
    return { folder, prefix: '*/', flat: { shared }, note: chosen === undefined ? why : `${chosen} ${why}` };
  }
  return undefined;
}

function describePrefix(prefix: string, leadsOutside: boolean): string {
  if (leadsOutside) return t('The names lead outside the base folder, so {0} was taken off every name.', prefix);
  return isAbsoluteName(prefix)
    ? t('The paths are from another machine, so {0} was taken off every name.', prefix)
    : t('No listed file is under {0} here, so that was taken off every name.', prefix);
}

/** False if so much was taken off the names that they may well be of other files. */
export function keepsNames(rules: PathRules, { prefix, folder, isCopy }: Base): boolean {
  return (
    isCopy === true || ['', '/', './'].includes(prefix) || `/${slashed(prefix)}`.endsWith(`/${rules.basename(folder)}/`)
  );
}

/** A folder other than the base that holds some of these names. It is only ever offered. */
export async function otherBase(
  folders: Folders,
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
    ...inside.slice(0, MOST_SUBFOLDERS).map((name) => rules.join(where.folder, name)),
  ]);
  candidates.delete(base.folder);
  const sought = sampleOf(names).map((name) => nameUnder(base, name));
  for (const folder of candidates) if (await holdsSome(folders, folder, sought)) return folder;
  return undefined;
}

/** Goes by a sample of the names, and by those that are relative. Files in `known` do not count. */
export async function holdsSome(
  folders: Folders,
  folder: string,
  names: readonly string[],
  known?: NameSet,
): Promise<boolean> {
  for (const name of sampleOf(names).filter((name) => !/^(?:[a-z]:)?[\\/]|^\.\./i.test(name)))
    if ((await folders.match(folder, name)).some((path) => !known?.has(path))) return true;
  return false;
}

/** Up to `most` of the items, evenly spread. */
export function sampleOf<T>(items: ArrayLike<T>, most = MOST_NAMES): T[] {
  const stride = Math.ceil(items.length / most) || 1;
  return Array.from({ length: Math.ceil(items.length / stride) }, (_, index) => itemAt(items, index * stride));
}

/** Ends in a slash, so that `..` is not lost before a full stop. */
export function shownFolder(rules: PathRules, from: string, folder: string): string {
  return `${relativeName(rules, from, folder) || '.'}/`;
}

export function nameUnder({ prefix, flat }: Base, name: string): string {
  if (prefix === '') return name;
  const text = slashed(name);
  if (flat) return flat.shared.has(lastPart(text)) ? name : lastPart(text);
  return text.startsWith(prefix) ? text.slice(prefix.length) : name;
}

/** Nearest first, as far up as the root. */
export function parentsOf(rules: PathRules, { folder, root }: ListLocation): string[] {
  const parents: string[] = [];
  for (let current = folder; root !== undefined && isWithin(rules, root, current) && !isWithin(rules, current, root);)
    parents.push((current = rules.dirname(current)));
  return parents;
}

/** The folders that every name begins with, each with its slash. */
function commonFolders(entries: EntryTable): string[] {
  let common: string | undefined;
  for (const { names, extras } of entries.groups()) {
    // A path that was cut short says nothing of the others, and neither does a hash without a name.
    if ((extras?.refusal && extras.otherNames) || extras?.pin?.skip?.kind === 'unnamed') continue;
    for (const name of names) {
      if (common !== undefined && name.startsWith(common)) continue;
      const text = slashed(name);
      common ??= text.slice(0, text.lastIndexOf('/') + 1);
      while (!text.startsWith(common)) common = common.slice(0, common.slice(0, -1).lastIndexOf('/') + 1);
    }
    if (common === '') break;
  }
  return common?.match(/\/*[^/]*\//g) ?? [];
}
