import { t } from '@vscode/l10n';
import { groupBy, unique } from '../common/collections';
import { messageOf, UsageError } from '../common/errors';
import { compareUtf8, formatCount } from '../common/text';
import { relativeName } from '../engine/disk/disk';
import type { Backend, ListedFile } from '../engine/engine';
import { namesLeftOut } from '../engine/filter';
import type { FailedFile } from '../engine/results';
import { digestsByPath, type FolderWorkOptions } from './content';

export type Relation = 'different' | 'moved' | 'onlyLeft' | 'onlyRight' | 'same';

export interface Side extends ListedFile {
  readonly name: string;
}

export interface Pair {
  readonly relation: Relation;
  readonly left?: Side;
  readonly right?: Side;
}

export interface Comparison {
  readonly pairs: readonly Pair[];
  /** What could not be compared. */
  readonly skipped: readonly FailedFile[];
  /** On either side, each by its own ignore files. */
  readonly leftOut: readonly string[];
  readonly isSame: boolean;
}

/** Compares two files, or two folders by the names and contents of their files. */
export async function compare(
  backend: Backend,
  leftPath: string,
  rightPath: string,
  options: FolderWorkOptions = {},
): Promise<Comparison> {
  const skipped: FailedFile[] = [];
  const [left, right] = await Promise.all([
    listSide(backend, leftPath, skipped, options),
    listSide(backend, rightPath, skipped, options),
  ]);
  if (left.isFolder !== right.isFolder) throw new UsageError(t('Compare two files or two folders, not one of each.'));

  const shared = [...left.files].flatMap(([key, file]) => {
    const other = right.files.get(key);
    return other ? [[file, other] as const] : [];
  });
  const alone = (own: typeof left, other: typeof left): Side[] =>
    [...own.files].filter(([key]) => !other.files.has(key)).map(([, file]) => file);
  const [onlyLeft, onlyRight] = [alone(left, right), alone(right, left)];
  // Files of different sizes differ, and need not be read.
  const withSizeIn = (files: Side[], others: Side[]): Side[] => {
    const sizes = new Set(others.map(({ size }) => size));
    return files.filter(({ size }) => sizes.has(size));
  };
  const toRead = [
    ...shared.filter(([a, b]) => a.size === b.size).flat(),
    ...withSizeIn(onlyLeft, onlyRight),
    ...withSizeIn(onlyRight, onlyLeft),
  ];
  const digests = await digestsByPath(backend.engine, toRead, 'blake3', skipped, options);

  const pairs: Pair[] = [];
  for (const [left, right] of shared) {
    const [a, b] = [digests.get(left.path), digests.get(right.path)];
    if (left.size !== right.size) pairs.push({ relation: 'different', left, right });
    else if (a !== undefined && b !== undefined) pairs.push({ relation: a === b ? 'same' : 'different', left, right });
  }
  const arrivals = groupBy(onlyRight.reverse(), ({ path }) => digests.get(path));
  for (const left of onlyLeft) {
    const digest = digests.get(left.path);
    const right = digest === undefined ? undefined : arrivals.get(digest)?.pop();
    pairs.push(right ? { relation: 'moved', left, right } : { relation: 'onlyLeft', left });
  }
  for (const right of [...arrivals.values()].flat()) pairs.push({ relation: 'onlyRight', right });
  pairs.sort((a, b) => compareUtf8(nameOf(a), nameOf(b)));
  const leftOut = unique([...left.leftOut, ...right.leftOut]).sort(compareUtf8);
  // A filter that leaves nothing has shown nothing.
  const isSame =
    skipped.length === 0 &&
    pairs.every(({ relation }) => relation === 'same') &&
    (pairs.length > 0 || leftOut.length === 0);
  return { pairs, skipped, leftOut, isSame };
}

export function nameOf({ left, right }: Pair): string {
  return (left ?? right)?.name ?? '';
}

/** `sides` are the names of the two files or folders. */
export function summarizeComparison({ pairs, skipped, isSame }: Comparison, sides: readonly [string, string]): string {
  if (isSame) return pairs.length === 1 ? t('Identical') : t('Identical: {0} files', formatCount(pairs.length));
  if (pairs.length + skipped.length === 0) return t('Nothing was left to compare');
  const byRelation = groupBy(pairs, ({ relation }) => relation);
  const part = (relation: Relation, words: (count: string) => string): string[] => {
    const count = byRelation.get(relation)?.length;
    return count ? [words(formatCount(count))] : [];
  };
  return [
    ...part('different', (count) => t('{0} different', count)),
    ...part('moved', (count) => t('{0} moved', count)),
    ...part('onlyLeft', (count) => t('{0} only in {1}', count, sides[0])),
    ...part('onlyRight', (count) => t('{0} only in {1}', count, sides[1])),
    ...part('same', (count) => t('{0} the same', count)),
    ...(skipped.length > 0 ? [t('{0} skipped', formatCount(skipped.length))] : []),
  ].join('; ');
}

async function listSide(
  { engine, disk }: Backend,
  path: string,
  skipped: FailedFile[],
  { signal, filter }: FolderWorkOptions,
): Promise<{ isFolder: boolean; files: Map<string, Side>; leftOut: string[] }> {
  const { kind, size } = await disk.stat(path).catch((error: unknown) => {
    throw new Error(`${path}: ${messageOf(error)}`);
  });
  if (kind !== 'folder')
    return { isFolder: false, files: new Map([['', { path, size, name: disk.path.basename(path) }]]), leftOut: [] };
  const listing = await engine.listFiles(path, { signal, filter, isExact: true });
  for (const failure of listing.skipped) skipped.push(failure);
  const sides = listing.files.map((file) => ({ ...file, name: relativeName(disk.path, path, file.path) }));
  return {
    isFolder: true,
    files: new Map(sides.map((side) => [side.name, side])),
    leftOut: namesLeftOut(disk.path, path, listing.leftOut),
  };
}
