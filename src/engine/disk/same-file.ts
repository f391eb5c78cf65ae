// Decides whether two spellings of a path name the same file, by asking the volume. The platform does not decide it: a
// Mac can have a case-sensitive volume, Linux a USB stick, and Windows a case-sensitive folder.
import { groupBy, memoized } from '../../common/collections';
import { lossyName } from '../../common/raw-names';
import { nameStyleOf, withSeparator, type Disk } from './disk';

/**
 * Returns a key that is equal for any two names or paths that some volume treats as the same. That is enough where a
 * false match costs only another check, as with a file event.
 */
export function foldedPathKey(name: string): string {
  // Remove the prefix that Windows puts before a long path.
  if (name[2] === '?') name = name.replace(/^\\\\\?\\(?=[a-z]:)/i, '');
  if (!/[^ -~]/.test(name)) return name.toLowerCase();
  // Converting to upper case and back makes `ς` equal `σ`, and `ß` equal `ss`.
  return name.normalize().toLowerCase().toUpperCase().toLowerCase().replaceAll('ς', 'σ').normalize();
}

/**
 * Checks whether two names differ only in letter case and Unicode form. It is stricter than `foldedPathKey`: `ß` is not
 * `ss`, and `ı` is not `i`.
 */
export function hasSameLetters(first: string, second: string): boolean {
  return foldCase(first) === foldCase(second);
}

export function foldCase(name: string): string {
  return name.normalize().toLowerCase().replaceAll('ς', 'σ').normalize();
}

/**
 * Compares paths by asking the volume. It caches each folder's listing, so make a new one for each task. Paths with
 * different `foldedPathKey` values need no disk access.
 */
export class SameFiles {
  private readonly namesIn = memoized(async (folder: string) =>
    groupBy(await this.disk.list(folder).catch(() => []), foldedPathKey),
  );

  constructor(private readonly disk: Disk) {}

  /** Checks whether both paths lead to the same entry of the same folder. Two links to one file are two entries. */
  async isSame(first: string, second: string | undefined): Promise<boolean> {
    if (first === second) return true;
    if (second === undefined || foldedPathKey(first) !== foldedPathKey(second)) return false;
    const { dirname, basename } = this.disk.path;
    const folder = dirname(first);
    // At the root, only a drive letter or the name of a server and share is left, and those ignore letter case.
    if (folder === first) return true;
    if (!(await this.isSame(folder, dirname(second)))) return false;
    if (basename(first) === basename(second)) return true;
    const entry = await this.entryFor(folder, basename(first));
    return entry !== undefined && entry === (await this.entryFor(folder, basename(second)));
  }

  /** Returns a function that checks whether a path is one of these. */
  among(paths: Iterable<string>): (path: string) => Promise<boolean> {
    const exact = new Set(paths);
    let alike: Map<string, string[]> | undefined;
    return async (path) => {
      if (exact.has(path)) return true;
      for (const other of (alike ??= groupBy(exact, foldedPathKey)).get(foldedPathKey(path)) ?? [])
        if (await this.isSame(path, other)) return true;
      return false;
    };
  }

  /**
   * Returns the part of `path` after `folder`, however `path` spells the folder. Returns `undefined` if the path is not
   * under it.
   */
  async restUnder(folder: string, path: string): Promise<string | undefined> {
    const { sep } = this.disk.path;
    const prefix = withSeparator(this.disk.path, folder);
    if ((path + sep).startsWith(prefix)) return path.slice(prefix.length);
    const parts = path.split(sep);
    const depth = prefix.split(sep).length - 1;
    const head = parts.slice(0, depth).join(sep) + (folder.endsWith(sep) ? sep : '');
    return (await this.isSame(folder, head)) ? parts.slice(depth).join(sep) : undefined;
  }

  /** Returns the name, as the folder lists it, of the file that the volume opens for `name`. */
  private async entryFor(folder: string, name: string): Promise<string | undefined> {
    const alike = (await this.namesIn(folder)).get(foldedPathKey(name)) ?? [];
    if (alike.includes(name)) return name;
    if (!(await this.disk.statLink(this.disk.path.join(folder, name)).catch(() => undefined))) return undefined;
    const closest = alike.length > 1 ? alike.filter((other) => other.normalize() === name.normalize()) : alike;
    return closest.length === 1 ? closest[0] : undefined;
  }
}

/**
 * Returns a function that checks whether a path is one of these files, under any spelling or through a symbolic link.
 */
export async function leadsToOneOf(disk: Disk, files: readonly string[]): Promise<(path: string) => Promise<boolean>> {
  const realPathOf = async (path: string): Promise<string> => (await disk.realPath?.(path).catch(() => path)) ?? path;
  const isAmong = new SameFiles(disk).among([...files, ...(await Promise.all(files.map(realPathOf)))]);
  return async (path) => files.length > 0 && ((await isAmong(path)) || isAmong(await realPathOf(path)));
}

/**
 * Checks whether two paths may be the same file, including through links. It is for work that must not overwrite its
 * input.
 */
export async function mayBeOneFile(disk: Disk, first: string, second: string): Promise<boolean> {
  if (await new SameFiles(disk).isSame(first, second)) return true;
  const [a, b] = await Promise.all([first, second].map((path) => disk.stat(path).catch(() => undefined)));
  return a !== undefined && a.stamp === b?.stamp;
}

/**
 * Recovers a path from a program that replaces what is not Unicode with U+FFFD. The path is changed only if exactly one
 * file fits.
 */
export async function recoverRawPath(disk: Disk, path: string): Promise<string> {
  if (!path.includes('\ufffd')) return path;
  const folder = await recoverRawPath(disk, disk.path.dirname(path));
  const shown = disk.path.basename(path);
  const names = shown.includes('\ufffd') ? await disk.list(folder).catch(() => []) : [];
  const [name = shown, ...others] = names.filter((name) => lossyName(name, nameStyleOf(disk.path)) === shown);
  return disk.path.join(folder, others.length === 0 ? name : shown);
}
