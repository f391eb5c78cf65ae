// Compares two files, two folders, two archives, or an archive with a folder.
import { t } from '@vscode/l10n';
import { openArchive, type Archive } from '../archives';
import { messageOf, UsageError } from '../common/errors';
import { toFileError } from '../engine/disk/disk';
import type { Backend } from '../engine/engine';
import { isNamedAsArchive } from '../engine/compressed-names';
import { describeError, type ReadError } from '../engine/results';
import { findDifferingAspects, notesOnAspects, type ArchiveWithTopFolder } from './aspects';
import type { ComparisonResult, ComparedItem } from './comparison';
import { COMPARISON_ALGORITHM, compareSides } from './pairs';
import {
  applyFilter,
  isMacMetadata,
  listArchive,
  listFile,
  listFolder,
  topFolderOf,
  withoutTopFolder,
  type SideListing,
  type SideOptions,
} from './sides';

export interface PathCompareOptions extends SideOptions {
  /** If true, two archives are compared by the names and contents of their members, not by their own bytes. */
  readonly unpack?: boolean | undefined;
}

export async function compare(
  backend: Backend,
  left: string,
  right: string,
  options: PathCompareOptions = {},
): Promise<ComparisonResult> {
  const isFolder = async (path: string): Promise<boolean> =>
    backend.disk.stat(path).then(
      ({ kind }) => kind === 'folder',
      (error: unknown) => {
        throw new Error(`${path}: ${messageOf(error)}`);
      },
    );
  const isLeftFolder = await isFolder(left);
  if (isLeftFolder !== (await isFolder(right))) return compareWithFolder(backend, left, right, isLeftFolder, options);
  if (!isLeftFolder) return (options.unpack ? compareUnpacked : compareFiles)(backend, left, right, options);
  if (options.unpack) throw new UsageError(t('Both are folders, so there is nothing to unpack.'));
  const sides = await Promise.all([listFolder(backend, left, options), listFolder(backend, right, options)]);
  return compareSides(...sides, options);
}

/** Compares two files. If they are archives that differ, it also finds out why. */
async function compareFiles(
  backend: Backend,
  left: string,
  right: string,
  options: PathCompareOptions,
): Promise<ComparisonResult> {
  const comparison = await compareSides(await listFile(backend, left), await listFile(backend, right), options);
  const [pair] = comparison.pairs;
  if (pair?.relation !== 'different' || pair.note !== undefined) return comparison;
  const opened = await openBoth(backend, left, right, options);
  const faults = opened.flatMap(({ path, error }) =>
    error &&
    (error.code === 'damagedArchive' ||
      (error.code !== 'notArchive' && opened.every((own) => isNamedAsArchive(own.path))))
      ? t('The contents could not be compared. {0}: {1}', backend.disk.path.basename(path), describeError(error))
      : [],
  );
  const [first, second] = opened;
  if (
    faults.length > 0 ||
    opened.some(({ error }) => error && error.code !== 'notArchive') ||
    !areComparable(first, second)
  )
    return { ...comparison, notes: [...comparison.notes, ...faults] };
  const { comparison: contents, tops } = await compareContents(backend, first, second, { ...options, metadata: false });
  const packed = ({ archive }: OpenResult, top: string): ArchiveWithTopFolder | undefined =>
    archive && { archive, top };
  const aspects = await findDifferingAspects(
    backend,
    packed(first, tops[0]),
    packed(second, tops[1]),
    contents.isSame && contents.leftOut.length === 0,
    options,
  );
  const notes = [...contents.notes, ...notesOnAspects(aspects, contents.isSame)];
  return { ...comparison, contents: { ...contents, notes, aspects: [...aspects.keys()] } };
}

async function compareUnpacked(
  backend: Backend,
  left: string,
  right: string,
  options: PathCompareOptions,
): Promise<ComparisonResult> {
  const [first, second] = await openBoth(backend, left, right, options);
  for (const { path, error } of [first, second])
    if (error && (error.code !== 'notArchive' || !areComparable(first, second)))
      throw new Error(`${path}: ${describeError(error)}`);
  if (!areComparable(first, second))
    throw new UsageError(t('These cannot be compared: one is an archive, and the other is a single compressed file.'));
  return (await compareContents(backend, first, second, options)).comparison;
}

/**
 * Compares the members of two archives. Archives of different versions usually have different top folders. Those
 * folders are paired, and count as one difference.
 */
async function compareContents(
  backend: Backend,
  first: OpenResult,
  second: OpenResult,
  options: PathCompareOptions,
): Promise<{ comparison: ComparisonResult; tops: readonly [string, string] }> {
  const list = ({ path, archive }: OpenResult): Promise<SideListing> =>
    archive ? listArchive(archive, options) : listFile(backend, path);
  const left = await list(first);
  const right = await list(second);
  const leftTop = topFolderOf(left);
  const rightTop = topFolderOf(right);
  const compareFiltered = (own: SideListing, other: SideListing): Promise<ComparisonResult> =>
    compareSides(applyFilter(own, options.filter), applyFilter(other, options.filter), options);
  if (leftTop === undefined || rightTop === undefined || leftTop === rightTop)
    return { comparison: await compareFiltered(left, right), tops: ['', ''] };
  const inner = await compareFiltered(withoutTopFolder(left, leftTop), withoutTopFolder(right, rightTop));
  const folder = (path: string, name: string): ComparedItem => ({ path, name, size: 0, kind: 'folder' });
  const moved = { relation: 'moved', left: folder(first.path, leftTop), right: folder(second.path, rightTop) } as const;
  return { comparison: { ...inner, pairs: [moved, ...inner.pairs], isSame: false }, tops: [leftTop, rightTop] };
}

/**
 * Compares an archive with a folder. Ignore files apply to neither side, because the archive's author could use one to
 * hide members.
 */
async function compareWithFolder(
  backend: Backend,
  left: string,
  right: string,
  isLeftFolder: boolean,
  options: PathCompareOptions,
): Promise<ComparisonResult> {
  const folderPath = isLeftFolder ? left : right;
  const [{ path, archive, error }, folder] = await Promise.all([
    open(backend, isLeftFolder ? right : left, options),
    listFolder(backend, folderPath, { ...options, filter: undefined }),
  ]);
  if (error && (error.code !== 'notArchive' || isNamedAsArchive(path)))
    throw new Error(`${path}: ${describeError(error)}`);
  if (!archive || archive.format === 'single')
    throw new UsageError(t('Compare two files or two folders, or a folder with a zip or tar archive.'));

  const whole = await listArchive(archive, options);
  const top = topFolderOf(whole);
  const inner = top === undefined ? undefined : withoutTopFolder(whole, top);
  const countShared = ({ entries }: SideListing): number =>
    [...entries.keys()].filter((name) => folder.entries.has(name)).length;
  const members = inner && countShared(inner) >= countShared(whole) ? inner : whole;
  const ofArchive = applyFilter(
    members,
    options.filter,
    ({ name }) => isMacMetadata(name) && !folder.entries.has(name),
  );
  const ofFolder = applyFilter(folder, options.filter, (side) => side.path === path && !members.entries.has(side.name));
  const work = { ...options, onProgress: undefined };
  const comparison = await (isLeftFolder
    ? compareSides(ofFolder, ofArchive, work)
    : compareSides(ofArchive, ofFolder, work));
  const notes = members === inner ? [t("The folder was compared with the archive's top folder, {0}", top ?? '')] : [];
  return { ...comparison, notes: [...notes, ...comparison.notes] };
}

interface OpenResult {
  readonly path: string;
  readonly archive?: Archive;
  readonly error?: ReadError;
}

function open(backend: Backend, path: string, { signal, onProgress }: PathCompareOptions): Promise<OpenResult> {
  return openArchive(backend, path, [COMPARISON_ALGORITHM], { signal, onProgress }).then(
    (archive) => ({ path, archive }),
    (error: unknown) => ({ path, error: toFileError(error) }),
  );
}

/** Opens both archives concurrently. Only the first reports progress, which represents both. */
function openBoth(
  backend: Backend,
  left: string,
  right: string,
  options: PathCompareOptions,
): Promise<[OpenResult, OpenResult]> {
  return Promise.all([open(backend, left, options), open(backend, right, { signal: options.signal })]);
}

/** Returns true for two archives, and for two single files of which at least one is compressed. */
function areComparable({ archive: first }: OpenResult, { archive: second }: OpenResult): boolean {
  const isSingle = (archive: Archive | undefined): boolean => (archive?.format ?? 'single') === 'single';
  return (first ?? second) !== undefined && isSingle(first) === isSingle(second);
}
