import { t } from '@vscode/l10n';
import { addTo, groupBy, itemAt, memoized, unique } from '../../common/collections';
import { eachLimited, Pacer } from '../../common/pace';
import { joinNotes } from '../../common/text';
import { relativeName, type Disk } from '../../engine/disk/disk';
import { foldedPathKey } from '../../engine/disk/same-file';
import { describeError, isHeldBack, type ReadError } from '../../engine/results';
import type { EntryTable } from '../reading/entry-table';
import type { Entry } from '../reading/entry';
import type { ChecksumList } from '../reading/list';
import { MissingFileResolver, type LookupResult } from './missing-files';
import { chooseBase, nameUnder, type Base } from './base';
import type { ListLocation } from './path-restrictions';
import { FileGroups } from './file-groups';
import { FolderListings, isAbsoluteName, toForwardSlashes, tidyName } from './folders';
import { NameIndex } from './name-index';

/** Maps the names in a checksum file to files, one to one, under one base folder. */
export class Finder {
  /** Notes about tolerated differences that apply to the whole checksum file. */
  readonly notes = new Set<string>();
  private similarKeys: Set<string> | undefined;
  readonly missingFiles: MissingFileResolver;
  private readonly entriesByPathIn = memoized(async (collidingGroups: readonly Entry[]) => {
    const entriesByPath = new Map<string, Entry[]>();
    for (const entry of collidingGroups) {
      const paths = await this.pathsOf(entry);
      if (Array.isArray(paths)) for (const path of paths) addTo(entriesByPath, path, entry);
    }
    return entriesByPath;
  });

  private constructor(
    readonly folders: FolderListings,
    readonly base: Base,
    private readonly entries: EntryTable,
    private readonly index: NameIndex,
    readonly files: FileGroups,
    /**
     * The entries whose names may collide with a different name. This includes every entry for which `hasNameCollision` is
     * true.
     */
    readonly similar: ReadonlySet<number>,
    /**
     * The groups of entries whose names differ, but that some file system or lenient matching would treat as the same.
     */
    private readonly collidingGroups: ReadonlyMap<string, readonly Entry[]>,
    private readonly hasManyBackslashes: boolean,
    /** Whether the format specifies where its files are, and requires exact names. */
    readonly isExact: boolean,
    listsDownloads: boolean,
  ) {
    this.missingFiles = new MissingFileResolver(folders, base, entries, (name) => this.isListed(name), listsDownloads);
  }

  static async open(disk: Disk, list: ChecksumList, where: ListLocation, knownBase?: Base): Promise<Finder> {
    const folders = new FolderListings(disk, where);
    const { entries } = list;
    const exact = list.embedding?.base;
    const base =
      exact === undefined ? (knownBase ?? (await chooseBase(folders, entries, where))) : { folder: exact, prefix: '' };
    const backslashed = new Set<string>();
    const { index, collisions } = await NameIndex.of(
      entries,
      (name) => {
        if (backslashed.size < 2 && name.includes('\\')) backslashed.add(name);
        return keyOf(base, name);
      },
      base.prefix === '',
      where.signal,
    );

    const pacer = new Pacer(where.signal);
    const files = new FileGroups(entries.length);
    const similar = new Set<number>();
    await pacer.each(collisions, ([first, later]) => {
      const name = entries.nameAt(first);
      const isOwn = (index: number): boolean => entries.nameAt(index) === name && !entries.extrasAt(index)?.otherNames;
      if (isOwn(first) && later.every(isOwn)) files.add([first, ...later]);
      else for (const index of [first, ...later]) similar.add(index);
    });

    const byKey = new Map<string, Entry[]>();
    const byName = new Map<string, number[]>();
    await pacer.each(Uint32Array.from(similar).sort(), (index) => {
      const entry = entries.entryAt(index);
      addTo(byName, entry.name, index);
      for (const name of [entry.name, ...(entry.extras?.otherNames ?? [])]) addTo(byKey, keyOf(base, name), entry);
    });
    await pacer.each(byName.values(), (indexes) => files.add(indexes));
    const collidingGroups = new Map<string, Entry[]>();
    await pacer.each(
      byKey,
      ([key, group]) => group.some(({ name }) => name !== group[0]?.name) && collidingGroups.set(key, group),
    );
    const isExact = exact !== undefined;
    const listsDownloads = !isExact || list.embedding?.listsDownloads === true;
    return new Finder(
      folders,
      base,
      entries,
      index,
      files,
      similar,
      collidingGroups,
      backslashed.size > 1,
      isExact,
      listsDownloads,
    );
  }

  /** Checks whether an entry has this name, or a name that could refer to the same file. */
  isListed(name: string): boolean {
    const key = keyOf(this.base, name);
    const keyAt = (index: number): string => keyOf(this.base, this.entries.nameAt(index));
    const first = this.index.candidateFor(key);
    if (first === undefined) return false;
    if (!this.similar.has(first)) return keyAt(first) === key;
    return (this.similarKeys ??= new Set(Array.from(this.similar, keyAt))).has(key);
  }

  /** Returns the path for a name, taken literally. */
  pathOf(name: string): string {
    return this.folders.pathOf(this.base.folder, nameUnder(this.base, name));
  }

  mayRefuse(names: string): boolean {
    return this.folders.restrictions.mayRefuse(names);
  }

  /** Returns why a listed path must not be opened, or `undefined` if it may be. */
  refusalOf(path: string): Promise<ReadError | undefined> {
    return this.folders.restrictions.refusalOf(path);
  }

  /**
   * Checks whether `refusalOf` allows the files for all these names. It checks their folders, and individual files only
   * when necessary.
   */
  async mayOpenAll(names: readonly string[]): Promise<boolean> {
    // Only for a simple name is the last part certain to be directly in the folder that the rest refers to.
    const folderOf = (name: string): string | undefined =>
      /\.\.|[\\:]|\/\.?$|^\.$/.test(name) ? undefined : name.slice(0, name.lastIndexOf('/') + 1);
    const groups = [...groupBy(names, folderOf)];
    const folders = groups.map(([, own]) => this.folders.disk.path.dirname(this.pathOf(itemAt(own, 0))));
    const plain = await this.folders.restrictions.allowsAllIn(folders);
    const doubtful = groups.flatMap(([prefix, own], index) => (prefix !== undefined && plain[index] ? [] : own));
    let isAllowed = true;
    await eachLimited(doubtful, 32, async (name) => {
      if (await this.refusalOf(this.pathOf(name))) isAllowed = false;
    });
    return isAllowed;
  }

  /**
   * Checks whether opening the entry's path could open another entry's file, as `Logo.png` opens `logo.png` on Windows
   * and macOS.
   */
  hasNameCollision({ name }: Entry): boolean {
    return this.collidingGroups.size > 0 && this.collidingGroups.has(keyOf(this.base, name));
  }

  /** Returns a function that tests whether a name could refer to this file, without accessing the disk. */
  nameMatcherFor(path: string): (name: string) => boolean {
    const key = foldedPathKey(toForwardSlashes(this.folders.disk.path.basename(path)));
    return (name) => foldedPathKey(toForwardSlashes(name)).endsWith(key);
  }

  /** Finds the file for an entry whose name collides with another, or does not exist when taken literally. */
  async find(entry: Entry): Promise<LookupResult> {
    const paths = await this.pathsOf(entry);
    const literal = this.pathOf(entry.name);
    if (!Array.isArray(paths)) {
      if (this.hasNameCollision(entry)) return { kind: 'found', path: literal };
      if (isHeldBack(paths)) return { kind: 'absent' };
      return { kind: 'unreadable', note: t("The file's folder could not be searched: {0}", describeError(paths)) };
    }
    const [path] = paths;
    if (path === undefined || /\/\.?$/.test(entry.name)) {
      const refusal = await this.refusalOf(literal);
      if (refusal) return { kind: 'refused', note: refusal.message };
      const file = await this.folders.fileInPlaceOfFolder(this.base.folder, nameUnder(this.base, entry.name));
      if (file !== undefined) return { kind: 'doubtful', note: t('{0} is a file, not a folder.', file) };
    }
    if (path === undefined) return this.missingFiles.explain(entry);
    if (path === literal && (await this.folders.isBrokenLink(path))) {
      const finding = await this.missingFiles.explain(entry);
      return finding.kind === 'renamed' ? { ...finding, isNameTaken: true } : finding;
    }
    if (this.isExact && !paths.includes(literal))
      return {
        kind: 'doubtful',
        note: t('Not found. {0} has a similar name, but here the name must match exactly.', this.displayName(path)),
      };
    if (paths.length > 1) {
      return {
        kind: 'ambiguous',
        note: t(
          'The name is ambiguous: it could be {0}.',
          paths
            .map((path) => this.displayName(path))
            .sort()
            .join(', '),
        ),
      };
    }
    if (path === literal) return { kind: 'found', path };

    const [collidingEntry] = await this.collidingEntries(entry, path);
    if (!collidingEntry) return { kind: 'found', path, note: this.describeLenientMatch(entry, path) };
    return this.pathOf(collidingEntry.name) === path
      ? {
          kind: 'absent',
          note: t('Not found. {0} has a similar name, but is listed separately.', this.displayName(path)),
        }
      : {
          kind: 'ambiguous',
          note: t(
            'Not checked, because {0} could be either this file or {1}. Rename it to the listed name.',
            this.displayName(path),
            tidyName(collidingEntry.name),
          ),
        };
  }

  private async pathsOf({ name, extras }: Entry): Promise<string[] | ReadError> {
    let paths = await this.folders.lookUp(this.base.folder, nameUnder(this.base, name));
    for (const other of extras?.otherNames ?? [])
      if (!Array.isArray(paths) || paths.length === 0)
        paths = await this.folders.lookUp(this.base.folder, nameUnder(this.base, other));
    return paths;
  }

  /** Returns the other entries that resolve to `path`. Those that name it exactly come first. */
  private async collidingEntries(entry: Entry, path: string): Promise<Entry[]> {
    const collidingGroups = [entry.name, ...(entry.extras?.otherNames ?? [])]
      .map((name) => this.collidingGroups.get(keyOf(this.base, name)))
      .find(Boolean);
    const byName = groupBy(
      (collidingGroups && (await this.entriesByPathIn(collidingGroups)).get(path)?.slice(0, 64)) ?? [],
      ({ name }) => name,
    );
    const lengths = (name: string): number[] => byName.get(name)?.map(({ algorithm }) => algorithm.length) ?? [];
    // Names that differ only in separators are the same file if two tools wrote them. One tool does not list a file
    // twice with the same algorithm.
    const isSameName = (name: string): boolean =>
      this.pathOf(name) === this.pathOf(entry.name) ||
      (this.pathOf(toForwardSlashes(name)) === this.pathOf(toForwardSlashes(entry.name)) &&
        !lengths(name).some((length) => lengths(entry.name).includes(length)));
    const others = [...byName].flatMap(([name, [first]]) => (first && !isSameName(name) ? first : []));
    return others.sort((a, b) => Number(this.pathOf(b.name) === path) - Number(this.pathOf(a.name) === path));
  }

  private describeLenientMatch({ name, extras }: Entry, path: string): string | undefined {
    const own = nameUnder(this.base, name);
    const found = path.replaceAll(this.folders.disk.path.sep, '/');
    const tail = unique([own, tidyName(own), toForwardSlashes(own)])
      .map((reading) => reading.replace(/^(?:\.{1,2}\/)+/, ''))
      .find((reading) => foldedPathKey(found).endsWith(foldedPathKey(reading)));
    if (tail === undefined && extras?.otherNames) return t('Found as {0}.', this.displayName(path));
    const separators =
      own.includes('\\') && !tail?.includes('\\') ? t('Backslashes were read as folder separators.') : undefined;
    const appliesToWholeFile = separators !== undefined && this.hasManyBackslashes;
    if (appliesToWholeFile) this.notes.add(separators);
    const notes = joinNotes(
      tidyName(own) === own || found.endsWith(own)
        ? undefined
        : t('Extra spaces or invisible characters in the name were ignored.'),
      appliesToWholeFile ? undefined : separators,
      tail === undefined ? undefined : describeSpelling(found, tail),
    );
    return notes && joinNotes(t('Found as {0}.', this.displayName(path)), notes);
  }

  private displayName(path: string): string {
    return relativeName(this.folders.disk.path, this.base.folder, path);
  }
}

/** Returns a key that is the same for any two names that could refer to one file. */
function keyOf(base: Base, name: string): string {
  const text = foldedPathKey(toForwardSlashes(nameUnder(base, name)));
  const home = isAbsoluteName(text) ? `${foldedPathKey(toForwardSlashes(base.folder))}/` : undefined;
  // FAT and SMB drop dots and spaces at the end of a name.
  const own = (home !== undefined && text.startsWith(home) ? text.slice(home.length) : text).replace(
    /(?<=[^/. ])[. ]+(?=\/|$)/g,
    '',
  );
  if (!/(?:^|\/)\.{0,2}\//.test(own)) return own;
  const parts: string[] = [];
  for (const part of own.split('/')) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part !== '.' && part !== '') parts.push(part);
  }
  return parts.join('/');
}

/** Describes how the end of the found path differs from the listed name, or returns `undefined` if it does not. */
function describeSpelling(found: string, listed: string): string | undefined {
  if (found.endsWith(listed)) return undefined;
  if (found.normalize().endsWith(listed.normalize()))
    return t("The file's name uses a different Unicode form from the listed name.");
  return t("The file's name differs from the listed name in upper and lower case.");
}
