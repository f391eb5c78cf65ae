// Decides whether a file that was not found is simply missing, or may exist under another name.
import { t } from '@vscode/l10n';
import { memoized } from '../../common/collections';
import { firstFew } from '../../common/text';
import { relativeName } from '../../engine/disk/disk';
import { foldedPathKey } from '../../engine/disk/same-file';
import type { EntryTable } from '../reading/entry-table';
import type { Entry } from '../reading/entry';
import { hasExtension, lastPart } from '../reading/heuristics';
import { nameUnder, type Base } from './base';
import { isAbsoluteName, toForwardSlashes, stemFingerprintOf, tidyName, type FolderListings } from './folders';
import {
  describeOtherForm,
  differInCompression,
  DownloadNames,
  namesBeforeRenaming,
  uncompressedName,
} from './renaming';

export type LookupResult =
  /** If the name did not match exactly, the note says which difference was tolerated. */
  | { readonly kind: 'found'; readonly path: string; readonly note?: string | undefined }
  /**
   * No file has the name, but `paths` have names that a browser would give it. `isNameTaken` means that a broken link
   * has the name.
   */
  | { readonly kind: 'renamed'; readonly paths: readonly string[]; readonly isNameTaken?: boolean }
  /** No file has the name, but `paths` are compressed versions of that file. */
  | { readonly kind: 'compressed'; readonly paths: readonly string[] }
  | { readonly kind: 'ambiguous' | 'refused' | 'unreadable'; readonly note: string }
  /** `doubtful` also means missing, but an existing file may be the intended one, so the entry must not be ignored. */
  | { readonly kind: 'absent' | 'doubtful'; readonly note?: string | undefined; readonly hasNamesake?: boolean };

const MAX_WORDS = 12;
/** Matches an unusual name, which may contain other text besides a file name. */
const UNUSUAL_NAME = /[^\w./-]|^[_-]/;
/** Matches the folder part of a name that is not unusual, and stops before the base name. */
const PLAIN_FOLDER_PART = /(?![_-])(?:[\w.-]*\/)*(?=[\w.-]*$)/y;

export class MissingFileResolver {
  /** Checks whether another checksum file lists this path. Such a file never stands in for a missing one. */
  isListedElsewhere: (path: string) => boolean = () => false;
  private knownDownloadNames: DownloadNames | undefined;
  /**
   * For each folder prefix, the stems of the files that a name with that prefix could be confused with. Most names
   * match none of them.
   */
  private readonly stemsByPrefix = new Map<
    string,
    { inBase: ReadonlySet<number>; inFolder: ReadonlySet<number> | undefined }
  >();
  private readonly isCommonFolder = memoized((folder: string) =>
    this.entries.names().every((name) => toForwardSlashes(nameUnder(this.base, name)).startsWith(folder)),
  );

  constructor(
    private readonly folders: FolderListings,
    private readonly base: Base,
    private readonly entries: EntryTable,
    /** Checks whether an entry has this name. */
    private readonly isListed: (name: string) => boolean,
    /** False for a format whose files are never renamed by a browser, such as a bag. */
    readonly listsDownloads: boolean,
  ) {}

  get downloadNames(): DownloadNames {
    return (this.knownDownloadNames ??= new DownloadNames(this.entries));
  }

  /**
   * A fast path for a name that collides with no other entry. Returns true only if `Finder.find` would report the file
   * as missing, with no note.
   */
  isCertainlyMissing(name: string): boolean {
    const own = nameUnder(this.base, name);
    const { folder } = this.base;
    if (own !== name && tidyName(name) !== name) return false;
    PLAIN_FOLDER_PART.lastIndex = 0;
    if (!PLAIN_FOLDER_PART.test(own)) return false;
    const start = PLAIN_FOLDER_PART.lastIndex;
    const prefix = own.slice(0, start);
    const stems = this.stemsByPrefix.get(prefix);
    if (stems && startsWithWord(own, start)) {
      const stem = stemFingerprintOf(own, start);
      if (!stems.inBase.has(stem) && !stems.inFolder?.has(stem)) return true;
    }

    const fileName = own.slice(start);
    if (!this.folders.isKnownMissing(folder, own)) return false;
    if (fileName !== own && !this.folders.isKnownMissing(folder, fileName)) return false;
    if (!stems) this.cacheStems(prefix);
    return this.foldersFor(own, fileName).every((folder) => this.folders.variantsOf(folder, fileName).length === 0);
  }

  /** Caches the stems for `prefix`, the folder part of a name that `isKnownMissing` has just found to be missing. */
  private cacheStems(prefix: string): void {
    const { folder } = this.base;
    const name = prefix.slice(0, -1);
    const inBase = this.folders.stemsIn(folder);
    const isGone = name !== '' && this.folders.isKnownMissing(folder, name);
    const inFolder = name === '' || isGone ? undefined : this.folders.stemsIn(this.folders.subfolder(folder, name));
    if (inBase && (name === '' || isGone || inFolder)) this.stemsByPrefix.set(prefix, { inBase, inFolder });
  }

  /** Explains why an entry's name matches no file. */
  async explain({ name, extras }: Entry): Promise<LookupResult> {
    const { reason, ifPresent } = extras?.refusal ?? {};
    const exists = async (name: string): Promise<boolean> =>
      (await this.folders.match(this.base.folder, name)).length > 0;
    if (reason !== undefined && (ifPresent === undefined || (await exists(ifPresent))))
      return { kind: 'refused', note: reason };

    if (/\?\?|\ufffd|\?\./.test(name) && !name.includes('://'))
      return {
        kind: 'doubtful',
        note: t('Not found. Some characters of the name were lost when the checksum file was saved.'),
      };

    const own = nameUnder(this.base, name);
    const text = toForwardSlashes(own);
    const variant = await this.variantOf(name, text);
    if (variant?.kind === 'renamed') {
      // Include files with the same base name, so that `dist/a (1).zip` does not hide an `a.zip` that also exists.
      const sameNamePaths = this.isListed(lastPart(text))
        ? []
        : await this.folders.match(this.base.folder, lastPart(text));
      return { ...variant, paths: [...variant.paths, ...sameNamePaths] };
    }
    if (variant) return variant;
    const lookAlikes = UNUSUAL_NAME.test(own) ? await this.folders.lookAlikes(this.base.folder, text) : [];
    const parts = [...(extras?.mayMean ?? []), ...lookAlikes, ...wordSequences(text)];
    for (const other of text.includes('/') ? [...parts, lastPart(text)] : parts) {
      if (this.folders.isKnownMissing(this.base.folder, other) || !(await exists(other))) continue;
      if (this.isListed(other)) continue;
      const note = t(
        'Not found. The folder has a file with a similar name, {0}, which is not listed and was not checked.',
        other,
      );
      if (extras?.mayMean?.includes(other)) return { kind: 'refused', note };
      // If `win/` exists, `win/node.exe` is simply a different file from `node.exe`, unless all names are under `win/`.
      const isOther =
        !parts.includes(other) &&
        !isAbsoluteName(text) &&
        (await exists(text.slice(0, -other.length))) &&
        !this.isCommonFolder(text.slice(0, -other.length));
      return { kind: isOther ? 'absent' : 'doubtful', note, hasNamesake: true };
    }
    return { kind: 'absent' };
  }

  /** Looks for an unlisted file that is the entry's file, renamed by a browser, compressed or unpacked. */
  private async variantOf(name: string, ownName: string): Promise<LookupResult | undefined> {
    const fileName = lastPart(ownName);
    const renamed: string[] = [];
    let doubt: string | undefined;
    for (const folder of this.foldersFor(ownName, fileName)) {
      await this.folders.listOnce(folder);
      const variants = this.folders.variantsOf(folder, fileName);
      // If `a.tar.gz` exists and is listed, `a.tar` came from it, and not from the missing `a.tar.xz`.
      const isExplained = variants.some(
        (other) =>
          uncompressedName(other) !== other &&
          uncompressedName(fileName) !== fileName &&
          this.hasOwnEntry(this.folders.pathOf(folder, other)),
      );
      for (const other of variants) {
        const path = this.folders.pathOf(folder, other);
        if (this.hasOwnEntry(path) || (await this.folders.isFolder(path))) continue;
        const originals = this.downloadNames.renamedTo(other);
        if (originals.includes(name)) {
          const otherOriginals = originals.filter((original) => folder === this.base.folder && original !== name);
          if (
            otherOriginals.length === 0 ||
            this.folders.pathOf(this.base.folder, nameUnder(this.base, name)) === this.folders.pathOf(folder, fileName)
          )
            renamed.push(path);
          else
            doubt = t(
              'Not checked, because {0} could be either this file or {1}. Rename it to the listed name.',
              other,
              firstFew(otherOriginals),
            );
        } else if (originals.length === 0 && !isExplained && isOtherFormOf(fileName, other))
          doubt = describeOtherForm(this.nameOf(path), fileName);
      }
    }
    if (renamed.length > 0) return { kind: 'renamed', paths: renamed.sort() };
    const compressed = doubt === undefined ? [] : await this.compressedFormsOf(ownName);
    if (compressed.length > 0) return { kind: 'compressed', paths: compressed };
    return doubt === undefined ? undefined : { kind: 'doubtful', note: doubt };
  }

  /**
   * Returns the unlisted files that are compressed versions of this file. They must be in the folder that the name
   * gives.
   */
  private async compressedFormsOf(ownName: string): Promise<string[]> {
    const fileName = lastPart(ownName);
    const [folder] = this.foldersFor(ownName, fileName);
    const paths = folder === undefined ? [] : await this.folders.compressedFormsOf(folder, fileName);
    return paths.filter((path) => !this.hasOwnEntry(path));
  }

  /**
   * Returns the folders that a download with this name could be in: the folder that the name gives, and the base
   * folder.
   */
  private foldersFor(ownName: string, fileName: string): string[] {
    if (!this.listsDownloads) return [];
    const { folder } = this.base;
    if (ownName === fileName) return [folder];
    const own = this.folders.subfolder(folder, ownName.slice(0, -fileName.length - 1));
    return own === folder ? [folder] : [own, folder];
  }

  private hasOwnEntry(path: string): boolean {
    return this.isListed(this.nameOf(path)) || this.isListedElsewhere(path);
  }

  private nameOf(path: string): string {
    return relativeName(this.folders.disk.path, this.base.folder, path);
  }
}

/** Like `differInCompression`, but ignores case, and also allows a number that a browser added to `present`. */
function isOtherFormOf(listed: string, present: string): boolean {
  return [present, ...namesBeforeRenaming(present)].some((name) =>
    differInCompression(foldedPathKey(listed), foldedPathKey(name)),
  );
}

/** Returns the sequences of words in a name that could be file names themselves. */
function wordSequences(name: string): string[] {
  if (!UNUSUAL_NAME.test(name)) return [];
  const gaps = Array.from(name.slice(0, 1024).matchAll(/[^\p{L}\p{N}._/+-]+|^[_-]+|[_-]+$/gu)).slice(0, MAX_WORDS);
  const edges = [
    { from: 0, to: name.length },
    ...gaps.map(({ 0: gap, index }) => ({ from: index + gap.length, to: index })),
  ];
  const runs = edges.flatMap(({ from }) => edges.map(({ to }) => name.slice(from, to)));
  return runs.filter((run) => run !== name && /^[^.]/.test(run) && hasExtension(run));
}

function startsWithWord(text: string, start: number): boolean {
  return start < text.length && text[start] !== '.' && text[start] !== '-';
}
