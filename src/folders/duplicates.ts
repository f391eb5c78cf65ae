import { t } from '@vscode/l10n';
import { groupBy, itemAt } from '../common/collections';
import { formatCount, formatSize } from '../common/text';
import { commonFolder } from '../engine/disk/disk';
import type { Backend, ListedFile } from '../engine/engine';
import { expandFolders } from '../engine/expand';
import { namesLeftOut } from '../engine/filter';
import type { FailedFile } from '../engine/results';
import { digestsByPath, type FolderWorkOptions } from './content';

const FIRST_BYTES = 16 << 10;
/**
 * A file smaller than this is hashed whole at once. Reading it twice would cost more than hashing its first bytes
 * saves.
 */
const MIN_SIZE_FOR_PREFIX_HASH = 4 * FIRST_BYTES;

export interface DuplicateGroup {
  /** The BLAKE3 hash of the content. */
  readonly digest: string;
  readonly size: number;
  readonly wasted: number;
  /** One path for each copy. Additional hard links to a copy are omitted. */
  readonly paths: readonly string[];
}

export interface Duplicates {
  /** The groups of duplicates, with the most wasted space first. */
  readonly groups: readonly DuplicateGroup[];
  readonly skipped: readonly FailedFile[];
  readonly leftOut: readonly string[];
}

/**
 * Finds duplicate files. It groups them by size, then by a fast hash of their first bytes, and finally by BLAKE3. Links
 * and empty files are skipped, because they waste no space.
 */
export async function findDuplicates(
  backend: Backend,
  paths: readonly string[],
  options: FolderWorkOptions = {},
): Promise<Duplicates> {
  const { engine, disk } = backend;
  const folder = commonFolder(disk.path, paths);
  if ((await disk.stat(folder)).kind !== 'folder') throw new Error(t('{0} is not a folder.', folder));
  const listing = await expandFolders(backend, paths, {
    signal: options.signal,
    filter: options.filter,
    isExact: true,
  });
  const skipped = [...listing.skipped];
  const stored = listing.files.filter(({ size, isLink }) => size > 0 && !isLink);
  const copies = [...groupBy(stored, ({ identity, path }) => identity ?? path).values()].map((names) =>
    itemAt(names, 0),
  );

  const sameSize = groupsOfTwoOrMore(copies, ({ size }) => size).flat();
  const large = sameSize.filter(({ size }) => size >= MIN_SIZE_FOR_PREFIX_HASH);
  const starts = await digestsByPath(engine, large, 'xxh3', skipped, {
    signal: options.signal,
    firstBytes: FIRST_BYTES,
  });
  const readable = sameSize.filter(({ size, path }) => size < MIN_SIZE_FOR_PREFIX_HASH || starts.has(path));
  const candidates = groupsOfTwoOrMore(readable, ({ size, path }) => `${size} ${starts.get(path) ?? ''}`).flat();
  const digests = await digestsByPath(engine, candidates, 'blake3', skipped, options);

  const groups = groupsOfTwoOrMore(
    candidates.filter(({ path }) => digests.has(path)),
    ({ path }) => digests.get(path),
  ).map((files) => {
    const { size, path } = itemAt(files, 0);
    return {
      digest: digests.get(path) ?? '',
      size,
      wasted: size * (files.length - 1),
      paths: files.map(({ path }) => path),
    };
  });
  return {
    groups: groups.sort((a, b) => b.wasted - a.wasted),
    skipped,
    leftOut: namesLeftOut(disk.path, folder, listing.leftOut),
  };
}

export function summarizeDuplicates(groups: readonly { readonly wasted: number }[], skipped: number): string {
  const wasted = formatSize(groups.reduce((sum, { wasted }) => sum + wasted, 0));
  let found = t('{0} groups of duplicates waste {1}', formatCount(groups.length), wasted);
  if (groups.length === 0) found = t('No duplicates');
  if (groups.length === 1) found = t('1 group of duplicates wastes {0}', wasted);
  return skipped > 0 ? `${found}; ${t('{0} skipped', formatCount(skipped))}` : found;
}

function groupsOfTwoOrMore(files: readonly ListedFile[], keyOf: (file: ListedFile) => unknown): ListedFile[][] {
  return [...groupBy(files, keyOf).values()].filter(({ length }) => length > 1);
}
