import { addTo, filterAsync, groupBy, memoized, unique } from '../../common/collections';
import { messageOf } from '../../common/errors';
import { EMPTY_FINGERPRINT, withCharacter } from '../../common/fingerprint';
import { INVISIBLE, ODD_SPACE } from '../../digests/pasted';
import { DiskError, statIfPresent, type Disk, type PathRules } from '../../engine/disk/disk';
import { hasSameLetters, foldedPathKey, SameFiles } from '../../engine/disk/same-file';
import { isMissingFile, type ReadError } from '../../engine/results';
import { URL_ENCODED } from '../reading/name-codecs';
import { PathRestrictions, type ListLocation } from './path-restrictions';
import { isCompressedFrom, namesBeforeRenaming, uncompressedName } from './renaming';

/** The maximum number of folders that one name is followed into, when several differ only in case. */
const MAX_BRANCHES = 16;

/** A folder's names, grouped by `foldedPathKey`, or the error from listing it. */
type Listing = Map<string, string[]> | ReadError;

interface KnownFolder {
  readonly names: Map<string, string[]>;
  /** The `quickKeyOf` value of every name in the folder. */
  readonly quickKeys: Set<number>;
  /**
   * The folder's names, grouped by the `foldedPathKey` that they would have without a browser's number and a compression
   * extension.
   */
  variants?: Map<string, string[]>;
  stems?: Set<number>;
}

/** Looks up names in folder listings. Each folder is listed only once, however many names are looked up. */
export class FolderListings {
  private readonly known = new Map<string, KnownFolder>();
  /** The last folder that `isKnownMissing` found to be missing. The next name is often in the same folder. */
  private lastMissing = { base: '', prefix: '' };
  private readonly listing = memoized(async (folder: string): Promise<Listing> => {
    const listing =
      (await this.restrictions.refusalOf(folder)) ??
      (await this.disk.list(folder).then(
        (names) => groupBy(names, foldedPathKey),
        (error: unknown): ReadError => (error instanceof DiskError ? error : { code: 'io', message: messageOf(error) }),
      ));
    if (listing instanceof Map)
      this.known.set(folder, {
        names: listing,
        quickKeys: new Set(Array.from(listing.keys(), (key) => quickKeyOf(key, 0, key.length))),
      });
    return listing;
  });

  /** Caches paths, because a newly built string has to be hashed again for each map lookup. */
  private readonly pathsUnder = memoized((folder: string) =>
    memoized((name: string) => literalPath(this.disk.path, folder, name)),
  );

  private readonly byLooseKey = memoized(async (folder: string) => groupBy(await this.namesIn(folder), looseKeyOf));

  private readonly kindOf = memoized(async (path: string) =>
    (await this.restrictions.refusalOf(path)) ? undefined : (await statIfPresent(this.disk, path))?.kind,
  );

  readonly sameFiles: SameFiles;
  readonly restrictions: PathRestrictions;

  constructor(
    readonly disk: Disk,
    where: ListLocation,
  ) {
    this.sameFiles = new SameFiles(disk);
    this.restrictions = new PathRestrictions(disk, where);
  }

  /** Like `literalPath`, but resolves a leading `../` only once for all names, because that accesses the disk. */
  pathOf(folder: string, name: string): string {
    const climb = name.startsWith('../') ? /^(?:\.\.\/)+/.exec(name)?.[0] : undefined;
    if (climb === undefined) return literalPath(this.disk.path, folder, name);
    return literalPath(this.disk.path, this.pathsUnder(folder)(climb), name.slice(climb.length));
  }

  /** Returns the folder that contains the names which begin with `prefix`. `prefix` is empty or ends in a slash. */
  folderOf(base: string, prefix: string): string {
    // Append a dummy name, because resolving a path that ends in a slash would access the disk.
    return this.disk.path.dirname(this.pathOf(base, `${prefix}name`));
  }

  subfolder(folder: string, name: string): string {
    return this.pathsUnder(folder)(name);
  }

  async listOnce(folder: string): Promise<void> {
    await this.listing(folder);
  }

  async isFile(path: string): Promise<boolean> {
    return (await this.kindOf(path)) === 'file';
  }

  /** Checks whether a path is a broken link. The path must be in its folder's listing. */
  async isBrokenLink(path: string): Promise<boolean> {
    if (await this.restrictions.refusalOf(path)) return false;
    return this.disk.stat(path).then(
      () => false,
      (error: unknown) => error instanceof DiskError && isMissingFile(error),
    );
  }

  async canList(folder: string): Promise<boolean> {
    const listing = await this.listing(folder);
    return listing instanceof Map || isMissingFile(listing) || listing.code === 'refused';
  }

  async isFolder(path: string): Promise<boolean> {
    return (await this.kindOf(path)) === 'folder';
  }

  /** Returns the part of a name that should be a folder but is a file, such as `a` in `a/x` or `a/`. */
  async fileInPlaceOfFolder(base: string, name: string): Promise<string | undefined> {
    for (let end = name.indexOf('/', 1); end > 0; end = name.indexOf('/', end + 1)) {
      const kind = await this.kindOf(this.pathsUnder(base)(name.slice(0, end)));
      if (kind !== 'folder') return kind && name.slice(0, end);
    }
    return undefined;
  }

  /**
   * Returns the names in a folder that may be this file, numbered by a browser, compressed or unpacked. The folder must
   * already have been listed.
   */
  variantsOf(folder: string, fileName: string): readonly string[] {
    const known = this.known.get(folder);
    if (!known) return [];
    known.variants ??= indexVariants(known.names);
    return known.variants.get(foldedPathKey(uncompressedName(fileName))) ?? [];
  }

  /** Returns the files in a folder that are compressed versions of this file. */
  async compressedFormsOf(folder: string, fileName: string): Promise<string[]> {
    await this.listOnce(folder);
    const names = unique(this.variantsOf(folder, fileName)).filter((name) => isCompressedFrom(name, fileName));
    const paths = names.sort().map((name) => this.pathOf(folder, name));
    return filterAsync(paths, async (path) => !(await this.isFolder(path)));
  }

  /**
   * Returns the `stemFingerprintOf` value of every name that is in an already listed folder, or that `variantsOf` would find
   * there.
   */
  stemsIn(folder: string): ReadonlySet<number> | undefined {
    const known = this.known.get(folder);
    if (!known) return undefined;
    known.variants ??= indexVariants(known.names);
    return (known.stems ??= new Set(Array.from(known.variants.keys(), (name) => stemFingerprintOf(name, 0))));
  }

  /**
   * Returns the names in a folder that differ from this one only in punctuation or escapes, as may happen in a copy of
   * a website.
   */
  async lookAlikes(folder: string, name: string): Promise<string[]> {
    return (await this.byLooseKey(folder)).get(looseKeyOf(name)) ?? [];
  }

  async namesIn(folder: string): Promise<string[]> {
    const listing = await this.listing(folder);
    return listing instanceof Map ? [...listing.values()].flat() : [];
  }

  /**
   * A fast path for most missing files. Returns true only if the folders on the path have already been listed, and one
   * of them lacks the next part of the name.
   */
  isKnownMissing(base: string, name: string): boolean {
    if (base === this.lastMissing.base && name.startsWith(this.lastMissing.prefix)) return true;
    let folder = base;
    for (let start = name.startsWith('./') ? 2 : 0; ;) {
      const listing = this.known.get(folder);
      PLAIN_PART.lastIndex = start;
      if (!listing || !PLAIN_PART.test(name)) return false;
      const end = PLAIN_PART.lastIndex;
      const part = listing.quickKeys.has(quickKeyOf(name, start, end)) ? name.slice(start, end) : '';
      const alike = part === '' ? undefined : listing.names.get(part.toLowerCase());
      if (!alike) {
        if (end < name.length) this.lastMissing = { base, prefix: name.slice(0, end + 1) };
        return true;
      }
      if (end === name.length || !alike.includes(part)) return false;
      folder = this.pathsUnder(folder)(part);
      start = end + 1;
    }
  }

  /** Like `lookUp`, but treats a folder that cannot be listed as empty. */
  async match(base: string, name: string): Promise<string[]> {
    const paths = await this.lookUp(base, name);
    return Array.isArray(paths) ? paths : [];
  }

  /**
   * Resolves a name from `base`. It is tried literally, then without stray whitespace, then with backslashes as
   * separators. More than one result means that the name is ambiguous. Returns the error if a folder on the path cannot
   * be listed.
   */
  async lookUp(base: string, name: string): Promise<string[] | ReadError> {
    if (this.isKnownMissing(base, name)) return [];
    const rules = this.disk.path;
    for (const reading of PLAIN.test(name) ? [name] : unique([name, tidyName(name), toForwardSlashes(name)])) {
      const isElsewhere = rules.isAbsolute(reading);
      const paths = await this.walk(
        isElsewhere ? rules.dirname(reading) : base,
        isElsewhere ? rules.basename(reading) : reading,
        isElsewhere,
      );
      if (!Array.isArray(paths) || paths.length > 0) return paths;
    }
    return [];
  }

  /**
   * Follows a name one part at a time. At each step it prefers an exact match, then another Unicode form, then another
   * letter case.
   */
  private async walk(base: string, name: string, isElsewhere: boolean): Promise<string[] | ReadError> {
    let paths = [base];
    for (const part of name.split(this.disk.path.sep === '/' ? '/' : /[\\/]/)) {
      if (part === '' || part === '.') continue;
      const next: string[] = [];
      for (const folder of paths.slice(0, MAX_BRANCHES)) {
        const listing = await this.listing(folder);
        if (!(listing instanceof Map)) {
          // A path from another machine, such as `/root/build`, may be inaccessible here, but it is not the intended
          // folder anyway.
          const isForeign = isElsewhere && listing.code === 'permissionDenied';
          if (isMissingFile(listing) || listing.code === 'refused' || isForeign) continue;
          return listing;
        }
        const alike = part === '..' ? [part] : listing.get(foldedPathKey(part));
        if (!alike) continue;
        const sameLetters = alike.includes(part)
          ? [part]
          : alike.filter((other) => other.normalize() === part.normalize());
        for (const other of sameLetters.length > 0 ? sameLetters : alike.filter((other) => hasSameLetters(other, part)))
          next.push(other === '..' ? this.pathsUnder(folder)(other) : literalPath(this.disk.path, folder, other));
      }
      if (next.length === 0) return [];
      paths = next;
    }
    return paths.filter((path) => path !== base);
  }
}

/** Matches one part of a name that has only one interpretation, and is not `.`, `..` or a drive. */
const PLAIN_PART = /\.?\w[ -.0-9;-[\]-~]*(?<! )(?=\/|$)/y;
const DOT = 46;
const PLAIN = /^[!-[\]-~]+$/;

/**
 * Returns a cheap, case-insensitive key made of a name's length and first character. It distinguishes most names
 * without creating a substring.
 */
function quickKeyOf(text: string, start: number, end: number): number {
  return ((end - start) << 8) | ((text.charCodeAt(start) | 32) & 255);
}

/**
 * Returns a fingerprint of a name from `start` to its next dot, ignoring ASCII case. Compressing a file does not change
 * that part of its name.
 */
export function stemFingerprintOf(name: string, start: number): number {
  let print = EMPTY_FINGERPRINT;
  for (let at = start; at < name.length && name.charCodeAt(at) !== DOT; at++)
    print = withCharacter(print, name.charCodeAt(at) | 32);
  // Make it a small integer, which a set can store without allocating an object.
  return print >> 2;
}

function indexVariants(names: ReadonlyMap<string, readonly string[]>): Map<string, string[]> {
  const variants = new Map<string, string[]>();
  for (const [key, spellings] of names)
    for (const form of [key, ...namesBeforeRenaming(key)])
      for (const name of spellings) addTo(variants, uncompressedName(form), name);
  return variants;
}

function looseKeyOf(name: string): string {
  return foldedPathKey((URL_ENCODED.read(name) ?? name).replace(/&#?\w+;/g, '&')).replace(/[^\p{L}\p{N}]+/gu, '-');
}

/** Removes the whitespace and invisible characters that saving or pasting may have added to a name. */
export function tidyName(name: string): string {
  return PLAIN.test(name) ? name : name.replace(INVISIBLE, '').replace(ODD_SPACE, ' ').trim() || name;
}

export function toForwardSlashes(name: string): string {
  return PLAIN.test(name) ? name : tidyName(name).replaceAll('\\', '/');
}

/** Checks whether a name is absolute on any operating system. The name must already have gone through `toForwardSlashes`. */
export function isAbsoluteName(name: string): boolean {
  return /^(?:[a-z]:)?\//i.test(name);
}

/** Returns the path for a name, taken literally. */
export function literalPath(rules: PathRules, folder: string, name: string): string {
  const isPlain = rules.sep === '/' && folder.length > 1 && !/^\.{0,2}(?:\/|$)|\/\.{0,2}(?:\/|$)/.test(name);
  return isPlain ? `${folder}/${name}` : rules.resolve(folder, name);
}
