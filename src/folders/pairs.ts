// Pairs the entries of two sides by name and by content.
import { t } from '@vscode/l10n';
import { groupBy, unique } from '../common/collections';
import { eachLimited } from '../common/pace';
import { compareUtf8 } from '../common/text';
import type { FailedFile } from '../engine/results';
import { nameOf, type ComparisonResult, type ComparisonPair, type ComparedItem } from './comparison';
import { digestsByPath } from './content';
import { compareLinks, notesOnLinks } from './links';
import type { SideListing, SideOptions } from './sides';

export const COMPARISON_ALGORITHM = 'blake3';
const STATS_AT_ONCE = 32;

export async function compareSides(
  left: SideListing,
  right: SideListing,
  options: SideOptions,
): Promise<ComparisonResult> {
  const failures = [...left.skipped, ...right.skipped];
  const shared = [...left.entries].flatMap(([key, own]) => {
    const other = right.entries.get(key);
    return other ? [{ left: own, right: other }] : [];
  });
  const alone = (own: SideListing, other: SideListing): ComparedItem[] =>
    [...own.entries].filter(([key]) => !other.entries.has(key)).map(([, side]) => side);
  const onlyLeft = alone(left, right);
  const onlyRight = alone(right, left);
  // Files of different sizes differ, and need not be read.
  const sameSize = shared.filter(
    (pair) => isFile(pair.left) && isFile(pair.right) && pair.left.size === pair.right.size,
  );
  const toRead = [
    { listed: left, files: [...sameSize.map((pair) => pair.left), ...withSizeIn(onlyLeft, onlyRight)] },
    { listed: right, files: [...sameSize.map((pair) => pair.right), ...withSizeIn(onlyRight, onlyLeft)] },
  ];
  const digests = new Map<string, string>();
  for (const [engine, sides] of groupBy(toRead, ({ listed }) => listed.backend.engine)) {
    const files = sides.flatMap((side) => side.files);
    for (const found of await digestsByPath(engine, files, COMPARISON_ALGORITHM, failures, options))
      digests.set(...found);
  }

  const pairs: ComparisonPair[] = [];
  for (const pair of shared) {
    const first = digests.get(pair.left.path);
    const second = digests.get(pair.right.path);
    if (pair.left.kind === 'link' || pair.right.kind === 'link') pairs.push(await compareLinks(left, right, pair));
    else if (pair.left.kind === 'folder') pairs.push({ relation: 'same', ...pair });
    else if (pair.left.size !== pair.right.size) pairs.push({ relation: 'different', ...pair });
    else if (first !== undefined && second !== undefined)
      pairs.push({ relation: first === second ? 'same' : 'different', ...pair });
  }
  const modeNotes = options.metadata ? await compareMetadata(left, right, pairs) : [];
  const onlyRightByDigest = groupBy(onlyRight.reverse(), ({ path }) => digests.get(path));
  for (const own of onlyLeft) {
    const digest = digests.get(own.path);
    const other = digest === undefined ? undefined : onlyRightByDigest.get(digest)?.pop();
    pairs.push(other ? { relation: 'moved', left: own, right: other } : { relation: 'onlyLeft', left: own });
  }
  for (const other of [...onlyRightByDigest.values()].flat()) pairs.push({ relation: 'onlyRight', right: other });

  const shown = withoutImpliedFolders(pairs.sort((a, b) => compareUtf8(nameOf(a), nameOf(b))));
  const skipped = [...new Map(failures.map((failure): [string, FailedFile] => [failure.path, failure])).values()];
  const leftOut = unique([...left.leftOut, ...right.leftOut]).sort(compareUtf8);
  // If a filter excluded every file, nothing was compared, so the sides do not count as the same.
  const isSame =
    skipped.length === 0 &&
    shown.every(({ relation }) => relation === 'same') &&
    (shown.length > 0 || leftOut.length === 0);
  return { pairs: shown, skipped, leftOut, notes: [...(await notesOnLinks(left, right, shown)), ...modeNotes], isSame };
}

function isFile({ kind }: ComparedItem): boolean {
  return kind === undefined;
}

function withSizeIn(files: readonly ComparedItem[], others: readonly ComparedItem[]): ComparedItem[] {
  const sizes = new Set(others.filter(isFile).map(({ size }) => size));
  return files.filter((file) => isFile(file) && sizes.has(file.size));
}

/**
 * Removes the pairs of folders that need no row. A folder needs one only if it is empty and exists on only one side, or
 * if its mode differs. `pairs` must be sorted by name.
 */
function withoutImpliedFolders(pairs: readonly ComparisonPair[]): ComparisonPair[] {
  return pairs.filter((pair, index) => {
    if ((pair.left ?? pair.right)?.kind !== 'folder' || pair.relation === 'different') return true;
    const next = pairs[index + 1];
    return pair.relation !== 'same' && !(next && nameOf(next).startsWith(nameOf(pair)));
  });
}

/**
 * Changes a pair from `same` to `different` if its modes or its link targets differ. Returns notes about what it could
 * not compare.
 */
async function compareMetadata(left: SideListing, right: SideListing, pairs: ComparisonPair[]): Promise<string[]> {
  let unknown = 0;
  await eachLimited(pairs.entries(), STATS_AT_ONCE, async ([index, pair]) => {
    if (pair.relation !== 'same' || !pair.left || !pair.right) return;
    if (pair.left.isLink ?? pair.right.isLink) {
      pairs[index] = await compareLinks(left, right, { left: pair.left, right: pair.right });
      return;
    }
    const first = (await left.backend.disk.stat(pair.left.path)).mode;
    const second = (await right.backend.disk.stat(pair.right.path)).mode;
    if (first === undefined || second === undefined) unknown += Number(isFile(pair.left));
    else if (first !== second)
      pairs[index] = {
        ...pair,
        relation: 'different',
        note: t('The permissions are different: {0} and {1}.', first.toString(8), second.toString(8)),
      };
  });
  return unknown > 0
    ? [t('Some files have no Unix permissions, which is normal on Windows, so their permissions were not compared.')]
    : [];
}
