// Lists everything under a folder, and classifies the files by name.
import { isNamedAsChecksumFile, quickNameTest, suggestsHashes } from '../../checksums/discovery/names';
import { BAG_DECLARATION } from '../../checksums/embedded/bag-files';
import { isBagItManifest } from '../../checksums/reading/file-name';
import { unique } from '../../common/collections';
import { eachLimited, Pacer } from '../../common/pace';
import { compressedNamesOf } from '../../engine/compressed-names';
import { relativeName, statIfPresent, type Disk } from '../../engine/disk/disk';
import type { Backend } from '../../engine/engine';
import { skippedOf } from '../../engine/folder-links';
import { subjectOfSignature } from '../../signatures/beside';
import { mayHoldAttestations } from '../../signatures/sigstore-files';
import { holdsChecksumsOfParent } from '../discovery/folders';
import type { FolderTarget } from '../request';
import { findAttested, type AttestedFiles } from './attested';
import type { WalkedFiles } from './file-numbers';
import { Locator } from './locator';
import { NamesByFolder } from './names-by-folder';

/** The result of walking a folder. Its `disk` knows which folders contain no signature. */
export interface Walk extends WalkedFiles, Pick<AttestedFiles, 'scanFolder'> {
  /** The files that are named like checksum files. A bag is represented by its declaration, not by its manifests. */
  readonly named: readonly string[];
  /** The files whose names only suggest that they contain hashes. */
  readonly suggestive: readonly string[];
  /**
   * The files that an ignore file or `--include` excludes. They need no checksum, but may contain checksums of other
   * files.
   */
  readonly ignored: readonly string[];
  /** The files that may have a signature beside them. */
  readonly signed: readonly string[];
}

export async function walk(
  { engine, disk }: Backend,
  target: FolderTarget,
  signal: AbortSignal | undefined,
): Promise<Walk> {
  const { path: root, filter, honourGitignore } = target;
  const rules = disk.path;
  const listing = await engine.listFiles(root, { signal, skipGit: true, namesOnly: true, filter, honourGitignore });
  const folders = new NamesByFolder(rules, root);
  const named: string[] = [];
  const suggestive: string[] = [];
  const ignored: string[] = [];
  const withSignatures = new Set<string>();
  const subjects = new Set<string>();
  const mayAttest = { likely: new Set<string>(), possibly: new Set<string>() };
  const mayBeNamed = quickNameTest();
  const visit = (path: string, mayBeUsed: boolean, index?: number): void => {
    const name = folders.add(path, index);
    const subject = subjectOfSignature(name);
    if (subject !== undefined) withSignatures.add(rules.dirname(path));
    if (subject !== undefined && mayBeUsed) subjects.add(rules.join(rules.dirname(path), subject));
    const chance = mayBeUsed ? mayHoldAttestations(name) : undefined;
    if (chance !== undefined) mayAttest[chance].add(rules.dirname(path));
    if (!mayBeUsed || !mayBeNamed(name)) return;
    if (isNamedAsChecksumFile(rules, path)) named.push(path);
    else if (suggestsHashes(name)) suggestive.push(path);
  };
  let index = 0;
  await new Pacer(signal).each(listing.files, ({ path }) => visit(path, true, index++));
  for (const { path, error } of listing.skipped) visit(path, error.code !== 'folderLink');
  const visitLeftOut = async (paths: readonly string[]): Promise<void> => {
    // An ignore file or `--include` only says which files need a hash. Only `--exclude` stops a checksum file from
    // being used.
    const isExcluded = await exclusionOf(filter.exclude, paths.length > 0);
    for (const path of paths) {
      const isFolder = path.endsWith(rules.sep);
      const mayBeUsed = !isFolder && !isExcluded(relativeName(rules, root, path));
      visit(isFolder ? path.slice(0, -1) : path, mayBeUsed);
      if (mayBeUsed) ignored.push(path);
    }
  };
  await visitLeftOut(listing.leftOut);
  const ignoredByGit = honourGitignore ? await findGitIgnored(disk, folders, signal) : [];
  await visitLeftOut(ignoredByGit);

  const attested = await findAttested(disk, root, folders, mayAttest, signal);

  // A signature applies to a compressed form only if the uncompressed file does not exist.
  const compressedFormsOf = (path: string): string[] =>
    folders.indexOf(path) === undefined ? compressedNamesOf(path) : [];
  const isInBag = (path: string): boolean =>
    isBagItManifest(rules.basename(path)) && folders.namesIn(rules.dirname(path))?.has(BAG_DECLARATION) === true;
  const lacksSignatures = (folder: string): boolean =>
    folders.namesIn(folder) !== undefined && !withSignatures.has(folder);
  return {
    listing: {
      ...listing,
      skipped: await skippedOf(disk, root, listing, target),
      leftOut: [...listing.leftOut, ...ignoredByGit],
    },
    folders,
    locator: new Locator(disk, root, folders, signal),
    named: named.filter((path) => !isInBag(path)).sort(),
    suggestive,
    ignored,
    signed: unique([
      ...[...subjects].flatMap((path) => [path, `${path}.txt`, ...compressedFormsOf(path)]),
      ...attested.paths,
    ])
      .filter((path) => folders.indexOf(path) !== undefined)
      .sort(),
    disk: { ...disk, lacksSignatures },
    scanFolder: attested.scanFolder,
  };
}

/**
 * Returns the paths that `.gitignore` excluded. A listing does not report them, so this reads the folders. A folder's
 * path ends in a separator.
 */
async function findGitIgnored(disk: Disk, folders: NamesByFolder, signal: AbortSignal | undefined): Promise<string[]> {
  const namesIn = (folder: string): Promise<string[]> => disk.list(folder).catch(() => []);
  const paths: string[] = [];
  await eachLimited(folders.entries(), 16, async ([folder, walked]) => {
    for (const name of (await namesIn(folder)).filter((name) => !walked.has(name))) {
      signal?.throwIfAborted();
      const path = disk.path.join(folder, name);
      if ((await statIfPresent(disk, path))?.kind !== 'folder') paths.push(path);
      else if (holdsChecksumsOfParent(name))
        paths.push(...(await namesIn(path)).map((own) => disk.path.join(path, own)));
      else if ((await namesIn(path)).length > 0) paths.push(path + disk.path.sep);
    }
  });
  return paths.sort();
}

async function exclusionOf(globs: readonly string[], isNeeded: boolean): Promise<(name: string) => boolean> {
  if (globs.length === 0 || !isNeeded) return () => false;
  const patterns = (await import('../../engine/disk/globs')).patternsOf(globs);
  return (name) => patterns.ignores(name);
}
