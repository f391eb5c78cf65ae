import { t } from '@vscode/l10n';
import type { PlatformPath } from 'node:path';
import { eachLimited } from '../../common/pace';
import { joinPieces } from '../../common/pieces';
import type { NameStyle } from '../../common/raw-names';
import { describeError, type ReadError } from '../results';

export type PathRules = Pick<
  PlatformPath,
  'sep' | 'join' | 'resolve' | 'relative' | 'dirname' | 'basename' | 'isAbsolute'
>;

export interface FileInfo {
  readonly kind: 'file' | 'folder' | 'link' | 'special';
  readonly size: number;
  /** Changes whenever the file changes, as far as the file system shows it. */
  readonly stamp: string;
  /** False if the file changed so recently that another write could leave the stamp the same. */
  readonly isSettled: boolean;
  /**
   * True if the file uses less disk space than its size, on a system with cloud placeholders. `Engine.placeholders`
   * gives the certain answer.
   */
  readonly mayBePlaceholder?: boolean;
  /** The Unix permissions, where there are any. */
  readonly mode?: number | undefined;
}

export type FileContent = Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

/** What must be at a path at the moment when it is replaced: no file, or the file with this stamp. */
export type ExpectedTarget = 'absent' | { readonly stamp: string };

/** Files by path: the local disk, or one of the editor's virtual file systems. Methods reject with a `DiskError`. */
export interface Disk {
  readonly path: PathRules;
  stat(path: string): Promise<FileInfo>;
  /** Like `stat`, but does not follow a link in the last part of the path. */
  statLink(path: string): Promise<FileInfo>;
  readLink(path: string): Promise<string>;
  /** Returns the path with every link resolved. The method is missing if the file system cannot do that. */
  realPath?(path: string): Promise<string>;
  list(folder: string): Promise<string[]>;
  /** Reads a file in chunks of limited size. It opens only regular files. */
  read(path: string, start?: number): AsyncIterable<Uint8Array>;
  /**
   * Announces that these files will be read soon. It is for a disk that reads many files at once much faster than one
   * at a time.
   */
  expectReads?(paths: readonly string[]): void;
  /**
   * Replaces a file atomically. The old content stays unless all the new content was written and the file is still as
   * `expected`.
   */
  replace(path: string, content: FileContent, expected?: ExpectedTarget): Promise<void>;
  /**
   * Appends to a file, creating it if necessary, and follows no link. The method is missing if the file system cannot
   * append.
   */
  append?(path: string, text: string): Promise<void>;
  rename(from: string, to: string): Promise<void>;
  /** Does nothing if there is no such file. */
  remove(path: string): Promise<void>;
  /**
   * Returns true only if the folder was just listed and has no signature file. That saves a lookup for each kind of
   * signature.
   */
  lacksSignatures?(folder: string): boolean;
  /**
   * Reports changes to the files directly in a folder, until the returned function is called. The method is missing
   * where the editor's watcher is better.
   */
  watch?(folder: string, listener: (path: string) => void): () => void;
}

export class DiskError extends Error implements ReadError {
  constructor(
    readonly code: ReadError['code'],
    message: string,
  ) {
    super(message);
  }
}

/** Makes an error with the standard message for `code`, or with `message` if there is none. */
export function diskError(code: ReadError['code'], message = ''): DiskError {
  return new DiskError(code, describeError({ code, message }));
}

export function toFileError(error: unknown): ReadError {
  if (error instanceof DiskError) return { code: error.code, message: error.message };
  throw error;
}

export async function statIfPresent(disk: Disk, path: string): Promise<FileInfo | undefined> {
  return disk.stat(path).catch(() => undefined);
}

/**
 * Reads until it has more than `limit` bytes. A result longer than `limit` therefore means that the file is too long.
 */
export async function readAtMost(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  limit: number,
): Promise<Uint8Array> {
  return joinPieces(await piecesUpTo(chunks, limit));
}

/** Like `readAtMost`, but does not join the chunks. */
export async function piecesUpTo(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  limit: number,
): Promise<Uint8Array[]> {
  const pieces: Uint8Array[] = [];
  let length = 0;
  for await (const piece of chunks) {
    pieces.push(piece);
    if ((length += piece.length) > limit) break;
  }
  return pieces;
}

/** Checks whether `path` is `folder` or is inside it. It compares only the text, and follows no link. */
export function isWithin(rules: PathRules, folder: string, path: string): boolean {
  if (path === folder || (path.startsWith(folder + rules.sep) && !path.includes('..', folder.length))) return true;
  const relative = rules.relative(folder, path);
  return relative !== '..' && !relative.startsWith(`..${rules.sep}`) && !rules.isAbsolute(relative);
}

/**
 * Checks for a Windows network path. Merely accessing one can hang, or send the user's credentials to a stranger's
 * server.
 */
export function isNetworkPath(rules: PathRules, path: string): boolean {
  return rules.sep === '\\' && /^(?:[\\/]{2}|[\\/]\?\?[\\/])/.test(path);
}

/** Returns the prefix of the paths under a folder. A root folder already ends in a separator. */
export function withSeparator({ sep }: PathRules, folder: string): string {
  return folder.endsWith(sep) ? folder : folder + sep;
}

export function nameStyleOf(rules: PathRules): NameStyle {
  return rules.sep === '\\' ? 'windows' : 'unix';
}

/** Returns the path relative to `folder`, with forward slashes on every platform. */
export function relativeName(rules: PathRules, folder: string, path: string): string {
  const relative = path.startsWith(folder + rules.sep) ? path.slice(folder.length + 1) : rules.relative(folder, path);
  return rules.sep === '/' ? relative : relative.replaceAll(rules.sep, '/');
}

/**
 * Returns a function that gives the name by which a path is reached from `folder`. It differs from `relativeName` if
 * `folder` is a link, because `..` then leads to the parent of the link's target.
 */
export function namerFrom(rules: PathRules, folder: string): (path: string) => string {
  const ancestors = [folder];
  return (path) => {
    for (let depth = 0; ; depth++) {
      const ancestor = (ancestors[depth] ??= rules.resolve(folder, '../'.repeat(depth)));
      if (isWithin(rules, ancestor, path)) return '../'.repeat(depth) + relativeName(rules, ancestor, path);
      if (ancestor === ancestors[depth - 1] || ancestor.includes('/../')) return relativeName(rules, folder, path);
    }
  };
}

/** The deepest folder that holds all of these. */
export function commonFolder(rules: PathRules, folders: readonly string[]): string {
  return folders.reduce((common, folder) => {
    while (!isWithin(rules, common, folder) && rules.dirname(common) !== common) common = rules.dirname(common);
    return common;
  });
}

export async function existingOf(disk: Disk, paths: readonly string[]): Promise<string[]> {
  const existing = new Set<string>();
  await eachLimited(paths, 32, async (path) => {
    if (await disk.statLink(path).catch(() => undefined)) existing.add(path);
  });
  return paths.filter((path) => existing.has(path));
}

export class ExistsError extends Error {}

export async function refuseToOverwrite(disk: Disk, paths: readonly string[]): Promise<void> {
  const [existing] = await existingOf(disk, paths);
  if (existing !== undefined) throw new ExistsError(`${existing} already exists.`);
}

/** Throws unless a file's stamp, or its absence, is what the writer expects. */
export function refuseIfUnexpected(path: string, stamp: string | undefined, expected: ExpectedTarget): void {
  if (expected === 'absent' && stamp !== undefined) throw new ExistsError(`${path} already exists.`);
  if (expected !== 'absent' && stamp !== expected.stamp)
    throw new Error(t('Another program changed the file in the meantime, so nothing was written. Try again.'));
}

/** Rejects if `path` could not be replaced, so that long work does not end in that error. It writes nothing. */
export async function requireWritable(disk: Disk, path: string): Promise<void> {
  const stop = new Error();
  const content: FileContent = {
    [Symbol.iterator]() {
      throw stop;
    },
  };
  await disk.replace(path, content).catch((error: unknown) => {
    if (error === stop) return;
    throw new Error(t('Cannot write to the folder {0}: {1}', disk.path.dirname(path), toFileError(error).message));
  });
}
