// The names that a download may have instead of the published one: numbered by a browser, compressed or unpacked.
import { t } from '@vscode/l10n';
import { addTo, unique } from '../../common/collections';
import { contentNameOf } from '../../engine/compressed-names';
import { hasSameLetters, foldedPathKey } from '../../engine/disk/same-file';
import type { EntryTable } from '../reading/entry-table';
import { lastPart } from '../reading/heuristics';

const NUMBER = /(?: ?\(\d{1,3}\)|[- ]\d{1,2})(?=(?:\.[a-z]\w*|\.7z){0,2}$)|(?<=\.[a-z]\w*)\.\d{1,2}$/i;
const NUMBER_IN_BRACKETS = / ?\(\d{1,3}\)(?=(?:\.\w+){0,2}$)/;
/**
 * Matches a compression extension. An archive counts only if the name before it has its own extension, as in
 * `disk.img.zip`.
 */
const COMPRESSION = /\.(?:gz|xz|bz2|zstd?|lz|lz4|lzma|br|z)$|(?<=\.[a-z]\w*)\.(?:zip|7z)$/i;

/**
 * Returns the names that a file may have had before it was numbered: `setup.exe` for `setup (1).exe`, `setup-1.exe`,
 * `setup 2.exe` and `setup.exe.1`. Double extensions such as `a.tar.gz` work too.
 */
export function namesBeforeRenaming(name: string): string[] {
  if (!NUMBER.test(name)) return [];
  const once = name.replace(NUMBER, '');
  const twice = once.replace(NUMBER_IN_BRACKETS, '');
  return unique([once, twice]).filter((other) => !/^(?:\.|$)/.test(other));
}

/**
 * Checks for a number in parentheses, as in `setup (1).exe`. The number in `setup-1.exe` could come from the publisher.
 */
export function isSurelyRenamed(name: string): boolean {
  return /\(\d+\)/.test(name);
}

/** Removes the compression extension: returns `x.img` for `x.img.gz`, and `x.tar` for `x.tgz`. */
export function uncompressedName(name: string): string {
  return name.replace(COMPRESSION, '').replace(/\.t(?:gz|xz|bz2?|zst)$/i, '.tar');
}

/**
 * Returns the names that a compressed file's content may be listed under: `x (1).img` and `x.img` for `x (1).img.gz`.
 */
export function contentNamesOf(fileName: string): string[] {
  const names = [fileName, ...(isSurelyRenamed(fileName) ? namesBeforeRenaming(fileName) : [])];
  return names.flatMap((name) => contentNameOf(name) ?? []);
}

/** Checks whether the file `present` is the file `listed`, compressed in a format whose content can be checked. */
export function isCompressedFrom(present: string, listed: string): boolean {
  return contentNamesOf(present).some((name) => hasSameLetters(name, listed));
}

/** Explains why the file `present` cannot be checked against the entry for another form of it. */
export function describeOtherForm(present: string, listed: string): string {
  if (uncompressedName(listed) === listed)
    return t('{0} was found, but it cannot be checked against the hash of {1}.', present, listed);
  return t(
    '{0} cannot be checked, because the listed hash is for the compressed file {1}. Check the file as you downloaded it, before unpacking.',
    present,
    listed,
  );
}

/**
 * Checks whether one name is the compressed form of the other. True for `x.img.gz` and `x.img` in either order, but not
 * for `x.img.gz` and `x.img.xz`.
 */
export function differInCompression(first: string, second: string): boolean {
  return first !== second && (uncompressedName(first) === second || uncompressedName(second) === first);
}

/** Looks up a checksum file's names by their base name, which is the only part that a download keeps. */
export class DownloadNames {
  private readonly byLastPart = new Map<string, string[]>();
  /**
   * The names for which the checksum file itself lists a numbered form, such as `tool.zip` if it lists `tool-2.zip`.
   */
  private readonly numbered = new Set<string>();

  constructor(entries: EntryTable) {
    for (const name of unique(entries.names())) {
      const key = foldedPathKey(lastPart(name.trim()));
      addTo(this.byLastPart, key, name);
      for (const original of namesBeforeRenaming(key)) this.numbered.add(original);
    }
  }

  /** Returns the listed names that have this base name. */
  endingIn(fileName: string): string[] {
    return this.byLastPart.get(foldedPathKey(fileName)) ?? [];
  }

  /** Returns the listed names that a browser may have renamed to this one. */
  renamedTo(fileName: string): string[] {
    const original = namesBeforeRenaming(fileName).find((name) => this.endingIn(name).length > 0);
    if (original === undefined) return [];
    // If `tool.zip` and `tool-2.zip` are both listed, `tool-1.zip` is another of the publisher's files and not a
    // renamed download.
    return isSurelyRenamed(fileName) || !this.numbered.has(foldedPathKey(original)) ? this.endingIn(original) : [];
  }
}
