// Whether two spellings name one file. No platform's name decides it: a Mac can have a case-sensitive volume, Linux a
// USB stick, and Windows a case-sensitive folder. The volume is asked.
import { groupBy, memoized } from '../../common/collections';
import { lossyName } from '../../common/raw-names';
import { nameStyleOf, withSeparator, type Disk } from './disk';

/**
 * The same for any two names or paths that some volume takes for one. That is enough where a wrong "yes" costs only
 * another look, as with an event.
 */
export function likeness(name: string): string {
  // What Windows puts before a long path.
  if (name[2] === '?') name = name.replace(/^\\\\\?\\(?=[a-z]:)/i, '');
  if (!/[^ -~]/.test(name)) return name.toLowerCase();
  // By way of capitals, `ς` meets `σ` and `ß` meets `ss`.
  return name.normalize().toLowerCase().toUpperCase().toLowerCase().replaceAll('ς', 'σ').normalize();
}

/** Whether names that have one `likeness` differ in no more than case and form. `ß` is not `ss`, nor `ı` an `i`. */
export function hasSameLetters(first: string, second: string): boolean {
  return inSmallLetters(first) === inSmallLetters(second);
}

export function inSmallLetters(name: string): string {
  return name.normalize().toLowerCase().replaceAll('ς', 'σ').normalize();
}

/** It lists each folder once, so make one for each piece of work. Paths that differ in more than `likeness` cost nothing. */
export class SameFiles {
  private readonly namesIn = memoized(async (folder: string) =>
    groupBy(await this.disk.list(folder).catch(() => []), likeness),
  );

  constructor(private readonly disk: Disk) {}

  /** Whether both lead to one entry of one folder. Two links to a file are two entries. */
  async isSame(first: string, second: string | undefined): Promise<boolean> {
    if (first === second) return true;
    if (second === undefined || likeness(first) !== likeness(second)) return false;
    const { dirname, basename } = this.disk.path;
    const folder = dirname(first);
    // A drive's letter, or a server's and a share's name.
    if (folder === first) return true;
    if (!(await this.isSame(folder, dirname(second)))) return false;
    if (basename(first) === basename(second)) return true;
    const entry = await this.entryFor(folder, basename(first));
    return entry !== undefined && entry === (await this.entryFor(folder, basename(second)));
  }

  /** A test for being one of these. */
  among(paths: Iterable<string>): (path: string) => Promise<boolean> {
    const exact = new Set(paths);
    let alike: Map<string, string[]> | undefined;
    return async (path) => {
      if (exact.has(path)) return true;
      for (const other of (alike ??= groupBy(exact, likeness)).get(likeness(path)) ?? [])
        if (await this.isSame(path, other)) return true;
      return false;
    };
  }

  /** What follows `folder` in `path`, however that spells it. Nothing if it does not begin with that folder. */
  async restUnder(folder: string, path: string): Promise<string | undefined> {
    const { sep } = this.disk.path;
    const prefix = withSeparator(this.disk.path, folder);
    if ((path + sep).startsWith(prefix)) return path.slice(prefix.length);
    const parts = path.split(sep);
    const depth = prefix.split(sep).length - 1;
    const head = parts.slice(0, depth).join(sep) + (folder.endsWith(sep) ? sep : '');
    return (await this.isSame(folder, head)) ? parts.slice(depth).join(sep) : undefined;
  }

  /** The name in the folder's listing that the volume opens for this one. */
  private async entryFor(folder: string, name: string): Promise<string | undefined> {
    const alike = (await this.namesIn(folder)).get(likeness(name)) ?? [];
    if (alike.includes(name)) return name;
    if (!(await this.disk.statLink(this.disk.path.join(folder, name)).catch(() => undefined))) return undefined;
    const closest = alike.length > 1 ? alike.filter((other) => other.normalize() === name.normalize()) : alike;
    return closest.length === 1 ? closest[0] : undefined;
  }
}

/** Returns a test for being one of these files, under any spelling or through a symbolic link. */
export async function leadsToOneOf(disk: Disk, files: readonly string[]): Promise<(path: string) => Promise<boolean>> {
  const realPathOf = async (path: string): Promise<string> => (await disk.realPath?.(path).catch(() => path)) ?? path;
  const isAmong = new SameFiles(disk).among([...files, ...(await Promise.all(files.map(realPathOf)))]);
  return async (path) => files.length > 0 && ((await isAmong(path)) || isAmong(await realPathOf(path)));
}

/** For work that must not write over its input: also true of links to one file. */
export async function mayBeOneFile(disk: Disk, first: string, second: string): Promise<boolean> {
  if (await new SameFiles(disk).isSame(first, second)) return true;
  const [a, b] = await Promise.all([first, second].map((path) => disk.stat(path).catch(() => undefined)));
  return a !== undefined && a.stamp === b?.stamp;
}

/** For a path from a program that puts U+FFFD for what is not Unicode: the real one, if only one can be meant. */
export async function pathBehind(disk: Disk, path: string): Promise<string> {
  if (!path.includes('\ufffd')) return path;
  const folder = await pathBehind(disk, disk.path.dirname(path));
  const shown = disk.path.basename(path);
  const names = shown.includes('\ufffd') ? await disk.list(folder).catch(() => []) : [];
  const [name = shown, ...rivals] = names.filter((name) => lossyName(name, nameStyleOf(disk.path)) === shown);
  return disk.path.join(folder, rivals.length === 0 ? name : shown);
}
