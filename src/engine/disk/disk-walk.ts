// Walks a folder as the sidecar does, for file systems that the sidecar cannot open.
import { t } from '@vscode/l10n';
import type ignore from 'ignore';
import { compareUtf8 } from '../../common/text';
import type { ListedFile } from '../engine';
import { IGNORE_FILE } from '../filter';
import type { ListOptions } from '../options';
import type { FailedFile, Listing } from '../results';
import { DiskError, readAtMost, relativeName, toFileError, type Disk } from './disk';
import { patternsOf } from './globs';

const MAX_IGNORE_FILE_SIZE = 1 << 20;

/** The ignore files with one name, such as `.gitignore`, in a folder and its parents. The outermost comes first. */
type Rules = readonly { folder: string; patterns: ignore.Ignore }[];

export async function listFiles(disk: Disk, root: string, options: ListOptions): Promise<Listing> {
  const { filter, skipGit, honourGitignore, signal } = options;
  const files: ListedFile[] = [];
  const skipped: FailedFile[] = [];
  const leftOut: string[] = [];
  const skip = (path: string, error: unknown): void => void skipped.push({ path, error: toFileError(error) });
  const [excluded, included] = [filter?.exclude, filter?.include].map((globs) =>
    globs?.length ? [{ folder: root, patterns: patternsOf(globs) }] : undefined,
  );

  const visit = async (path: string, git: Rules, own: Rules): Promise<void> => {
    const link = await disk.statLink(path);
    const isFolder = link.kind === 'folder';
    const isIn = (rules: Rules = []): boolean =>
      rules.reduce((soFar, { folder, patterns }) => {
        const { ignored, unignored } = patterns.test(relativeName(disk.path, folder, path) + (isFolder ? '/' : ''));
        return ignored || (soFar && !unignored);
      }, false);
    if (isIn(git)) return;
    if (
      (skipGit && disk.path.basename(path) === '.git') ||
      isIn(excluded) ||
      isIn(own) ||
      (included && !isFolder && !isIn(included))
    ) {
      if (filter) leftOut.push(isFolder ? path + disk.path.sep : path);
      return;
    }
    const { kind, size } = link.kind === 'link' ? await disk.stat(path) : link;
    if (filter && size > MAX_IGNORE_FILE_SIZE && disk.path.basename(path) === IGNORE_FILE)
      throw new DiskError('io', t('This ignore file was not used, because it is larger than 1 MiB'));
    if (kind === 'file') files.push(link.kind === 'link' ? { path, size, isLink: true } : { path, size });
    else if (kind !== 'folder')
      throw new DiskError('special', t('This is a pipe, socket or device, not a regular file.'));
    else if (!isFolder)
      throw new DiskError('folderLink', t('This is a link to a folder, which Hashwright does not follow.'));
    else await walk(path, git, own);
  };
  const walk = async (folder: string, outerGit: Rules, outerOwn: Rules): Promise<void> => {
    signal?.throwIfAborted();
    const names = await disk.list(folder);
    const withFile = async (outer: Rules, name: string): Promise<Rules> =>
      names.includes(name)
        ? [...outer, { folder, patterns: await readPatterns(disk, disk.path.join(folder, name)) }]
        : outer;
    const git = honourGitignore ? await withFile(outerGit, '.gitignore') : [];
    const own = filter ? await withFile(outerOwn, IGNORE_FILE) : [];
    for (const path of names.map((name) => disk.path.join(folder, name))) {
      await visit(path, git, own).catch((error: unknown) => {
        skip(path, error);
      });
    }
  };
  await walk(root, [], []).catch((error: unknown) => {
    skip(root, error);
  });
  const byPath = (a: { path: string }, b: { path: string }): number => compareUtf8(a.path, b.path);
  return { files: files.sort(byPath), skipped: skipped.sort(byPath), leftOut: leftOut.sort(compareUtf8) };
}

/** Reads an ignore file. If it cannot be read, it excludes nothing. */
async function readPatterns(disk: Disk, path: string): Promise<ignore.Ignore> {
  const bytes = await readAtMost(disk.read(path), MAX_IGNORE_FILE_SIZE).catch(() => new Uint8Array());
  if (bytes.length > MAX_IGNORE_FILE_SIZE) return patternsOf([]);
  const encoding = { '255,254': 'utf-16le', '254,255': 'utf-16be' }[bytes.subarray(0, 2).join()];
  return patternsOf(new TextDecoder(encoding).decode(bytes).split(/[\r\n]/));
}
