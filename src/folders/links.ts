// Handles symbolic links and hard links in a comparison.
import { t } from '@vscode/l10n';
import { filterAsync } from '../common/collections';
import { firstFew } from '../common/text';
import { isWithin, relativeName } from '../engine/disk/disk';
import { nameOf, type ComparisonPair, type ComparedItem } from './comparison';
import type { SideListing } from './sides';

/**
 * Compares a pair in which at least one side is a link, without following it. Two links are the same if their targets
 * have the same text, are the same folder, or have the same relative path on each side.
 */
export async function compareLinks(
  left: SideListing,
  right: SideListing,
  pair: { left: ComparedItem; right: ComparedItem },
): Promise<ComparisonPair> {
  const first = await targetOf(left, pair.left);
  const second = await targetOf(right, pair.right);
  if (!first || !second) return { relation: 'different', ...pair, note: t('Only one of the two is a symbolic link.') };
  const isSame = (['text', 'realPath', 'name'] as const).some(
    (key) => first[key] !== undefined && first[key] === second[key],
  );
  if (isSame) return { relation: 'same', ...pair, note: t('Both are links to {0}.', first.text) };
  return {
    relation: 'different',
    ...pair,
    note: t('These are links to different targets: {0} and {1}.', first.text, second.text),
  };
}

/** Returns notes about files that are only links to the other side, and about links whose targets were not compared. */
export async function notesOnLinks(
  left: SideListing,
  right: SideListing,
  pairs: readonly ComparisonPair[],
): Promise<string[]> {
  const leftTop = left.root ?? left.entries.get('')?.path;
  const rightTop = right.root ?? right.entries.get('')?.path;
  const realTop = await realPathOf(left, leftTop);
  if (realTop !== undefined && realTop === (await realPathOf(right, rightTop)))
    return leftTop === rightTop ? [] : [t('One side is a link to the other, so there is only one copy.')];

  const linked = await filterAsync(pairs.filter(mayBeLinked), async ({ left: own, right: other }) => {
    if (own?.identity !== undefined && own.identity === other?.identity) return true;
    if (own?.isLink && other?.isLink) return false;
    return other?.isLink ? leadsInto(right, other, left) : own?.isLink === true && leadsInto(left, own, right);
  });
  const links = pairs.filter(
    ({ relation, left, right }) => relation === 'same' && (left?.kind ?? right?.kind) === 'link',
  );
  const leadingOut = await filterAsync(links, async (pair) => (await targetOf(left, pair.left))?.name === undefined);
  const note = (own: readonly ComparisonPair[], describe: (names: string) => string): string[] =>
    own.length > 0 ? [describe(firstFew(own.map(nameOf)))] : [];
  return [
    ...note(linked, (names) =>
      t('These files are links to the other side, so there is only one copy of them: {0}.', names),
    ),
    ...note(leadingOut, (names) =>
      t('These links have the same targets, but the target files were not compared: {0}.', names),
    ),
  ];
}

function mayBeLinked({ left, right }: ComparisonPair): boolean {
  return (left?.isLink ?? right?.isLink ?? left?.identity) !== undefined;
}

async function leadsInto(own: SideListing, link: ComparedItem, other: SideListing): Promise<boolean> {
  const target = await realPathOf(own, link.path);
  const root = await realPathOf(other, other.root);
  const ownRoot = await realPathOf(own, own.root);
  if (target === undefined || root === undefined || ownRoot === undefined) return false;
  const rules = own.backend.disk.path;
  return isWithin(rules, root, target) && !isWithin(rules, ownRoot, target);
}

interface LinkTarget {
  readonly text: string;
  readonly realPath: string | undefined;
  /** The target's relative name, or `undefined` if the target is not inside the link's own side. */
  readonly name: string | undefined;
}

async function targetOf(listed: SideListing, side: ComparedItem | undefined): Promise<LinkTarget | undefined> {
  if (!side?.isLink) return undefined;
  const { disk } = listed.backend;
  const text = (await disk.readLink(side.path)).replaceAll(disk.path.sep, '/');
  const realPath = await realPathOf(listed, side.path);
  const root = await realPathOf(listed, listed.root);
  const isInside = realPath !== undefined && root !== undefined && isWithin(disk.path, root, realPath);
  return { text, realPath, name: isInside ? relativeName(disk.path, root, realPath) : undefined };
}

async function realPathOf({ backend: { disk } }: SideListing, path: string | undefined): Promise<string | undefined> {
  return path === undefined ? undefined : disk.realPath?.(path).catch(() => undefined);
}
