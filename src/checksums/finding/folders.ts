import { groupBy, memoized, unique } from '../../common/collections';
import { INVISIBLE, ODD_SPACE } from '../../digests/pasted';
import { DiskError, type Disk, type PathRules } from '../../engine/disk/disk';
import { hasSameLetters, likeness, SameFiles } from '../../engine/disk/same-file';
import { URL_ENCODED } from '../reading/spellings';

/** The most folders that one name is followed into, where several differ only in case. */
const MOST_BRANCHES = 16;

/** A folder's names by their `likeness`, or why it could not be listed. */
type Listing = Map<string, string[]> | DiskError['code'];

/** Looks names up in the listings of folders. It lists each folder once, however many names it is asked for. */
export class Folders {
  /** The folders that have been listed, each with the `outlineOf` every name in it. */
  private readonly known = new Map<string, { names: Map<string, string[]>; outlines: Set<number> }>();
  private readonly listing = memoized(async (folder: string): Promise<Listing> => {
    const listing = await this.disk.list(folder).then(
      (names) => groupBy(names, likeness),
      (error: unknown) => (error instanceof DiskError ? error.code : 'io'),
    );
    if (typeof listing !== 'string')
      this.known.set(folder, {
        names: listing,
        outlines: new Set(Array.from(listing.keys(), (key) => outlineOf(key, 0, key.length))),
      });
    return listing;
  });

  /** A path that is made anew has to be hashed anew before it can be looked up. */
  private readonly pathsUnder = memoized((folder: string) =>
    memoized((name: string) => literalPath(this.disk.path, folder, name)),
  );

  private readonly bySkeleton = memoized(async (folder: string) => groupBy(await this.namesIn(folder), skeletonOf));

  readonly sameFiles: SameFiles;

  constructor(readonly disk: Disk) {
    this.sameFiles = new SameFiles(disk);
  }

  /** The names in a folder that differ from this one only in punctuation or escapes, as a web site's copy may. */
  async lookAlikes(folder: string, name: string): Promise<string[]> {
    return (await this.bySkeleton(folder)).get(skeletonOf(name)) ?? [];
  }

  async namesIn(folder: string): Promise<string[]> {
    const listing = await this.listing(folder);
    return typeof listing === 'string' ? [] : [...listing.values()].flat();
  }

  /** A quick answer for most missing files: true only if the folders on the way have been listed, and one lacks its part. */
  surelyLacks(base: string, name: string): boolean {
    let folder = base;
    for (let start = name.startsWith('./') ? 2 : 0; ;) {
      const listing = this.known.get(folder);
      PLAIN_PART.lastIndex = start;
      if (!listing || !PLAIN_PART.test(name)) return false;
      const end = PLAIN_PART.lastIndex;
      if (!listing.outlines.has(outlineOf(name, start, end))) return true;
      const part = name.slice(start, end);
      const alike = listing.names.get(part.toLowerCase());
      if (!alike) return true;
      if (end === name.length || !alike.includes(part)) return false;
      folder = this.pathsUnder(folder)(part);
      start = end + 1;
    }
  }

  /**
   * What a name leads to from `base`: as it stands, then without stray blanks, then with backslashes as separators.
   * More than one path is an ambiguity. Nothing at all if a folder on the way may not be looked into.
   */
  async match(base: string, name: string): Promise<string[] | undefined> {
    if (this.surelyLacks(base, name)) return [];
    const rules = this.disk.path;
    for (const reading of PLAIN.test(name) ? [name] : unique([name, tidyName(name), slashed(name)])) {
      const isElsewhere = rules.isAbsolute(reading);
      const paths = await this.walk(
        isElsewhere ? rules.dirname(reading) : base,
        isElsewhere ? rules.basename(reading) : reading,
        isElsewhere,
      );
      if (paths?.length !== 0) return paths;
    }
    return [];
  }

  /** At each step an exact name wins, then another Unicode form, then another case. */
  private async walk(base: string, name: string, isElsewhere: boolean): Promise<string[] | undefined> {
    let paths = [base];
    for (const part of name.split(this.disk.path.sep === '/' ? '/' : /[\\/]/)) {
      if (part === '' || part === '.') continue;
      const next: string[] = [];
      for (const folder of paths.slice(0, MOST_BRANCHES)) {
        const listing = await this.listing(folder);
        // Another machine's `/root/build` is closed here too, and is none the less not the folder that is meant.
        if (listing === 'outside' || (listing === 'permissionDenied' && !isElsewhere)) return undefined;
        const alike = part === '..' ? [part] : typeof listing === 'string' ? undefined : listing.get(likeness(part));
        if (!alike) continue;
        const sameLetters = alike.includes(part)
          ? [part]
          : alike.filter((other) => other.normalize() === part.normalize());
        for (const other of sameLetters.length > 0 ? sameLetters : alike.filter((other) => hasSameLetters(other, part)))
          next.push(literalPath(this.disk.path, folder, other));
      }
      if (next.length === 0) return [];
      paths = next;
    }
    return paths.filter((path) => path !== base);
  }
}

/** One part of a name that has no other reading, and is neither `.`, `..` nor a drive. */
const PLAIN_PART = /\.?\w[ -.0-9;-[\]-~]*(?<! )(?=\/|$)/y;
const PLAIN = /^[!-[\]-~]+$/;

/** Tells most names apart without cutting them out, and is the same in either case. */
function outlineOf(text: string, start: number, end: number): number {
  return ((end - start) << 8) | ((text.charCodeAt(start) | 32) & 255);
}

function skeletonOf(name: string): string {
  return likeness((URL_ENCODED.read(name) ?? name).replace(/&#?\w+;/g, '&')).replace(/[^\p{L}\p{N}]+/gu, '-');
}

/** The name without what saving or pasting may have added. */
export function tidyName(name: string): string {
  return PLAIN.test(name) ? name : name.replace(INVISIBLE, '').replace(ODD_SPACE, ' ').trim() || name;
}

export function slashed(name: string): string {
  return PLAIN.test(name) ? name : tidyName(name).replaceAll('\\', '/');
}

/** On any system. The name must be `slashed`. */
export function isAbsoluteName(name: string): boolean {
  return /^(?:[a-z]:)?\//i.test(name);
}

/** Where a name leads when taken as it stands. */
export function literalPath(rules: PathRules, folder: string, name: string): string {
  const isPlain = rules.sep === '/' && folder.length > 1 && !/^\.{0,2}(?:\/|$)|\/\.{0,2}(?:\/|$)/.test(name);
  return isPlain ? `${folder}/${name}` : rules.resolve(folder, name);
}
