// Presents a comparison in words and as JSON.
import { t } from '@vscode/l10n';
import { groupBy } from '../common/collections';
import { formatCount } from '../common/text';
import type { FailedFile } from '../engine/results';
import { describeAspect } from '../folders/aspects';
import type { Aspect, ComparisonResult, Relation } from '../folders/comparison';

/** The shape of `hashwright compare --json` and of the API's result. */
export interface PublicComparison {
  isSame: boolean;
  files: { relation: Relation; left?: string | undefined; right?: string | undefined; note?: string }[];
  skipped: FailedFile[];
  leftOut: string[];
  notes: string[];
  /** For two archives whose bytes differ: the comparison of their members, and what else differs. */
  contents?: PublicComparison & { differences: Aspect[] };
}

export function toPublicComparison({
  isSame,
  pairs,
  skipped,
  leftOut,
  notes,
  contents,
}: ComparisonResult): PublicComparison {
  return {
    isSame,
    files: pairs.map(({ relation, left, right, note }) => ({
      relation,
      left: left?.name,
      right: right?.name,
      ...(note !== undefined && { note }),
    })),
    skipped: [...skipped],
    leftOut: [...leftOut],
    notes: [...notes],
    ...(contents && { contents: { ...toPublicComparison(contents), differences: [...contents.aspects] } }),
  };
}

/** Returns a one-line summary of a comparison. `sides` has the names of the two files or folders. */
export function summarizeComparison(
  { pairs, skipped, isSame }: ComparisonResult,
  sides: readonly [string, string],
): string {
  if (isSame) return pairs.length === 1 ? t('Identical') : t('Identical: {0} files', formatCount(pairs.length));
  if (pairs.length + skipped.length === 0) return t('There are no files to compare');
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
    ...part('same', (count) => t('{0} same', count)),
    ...(skipped.length > 0 ? [t('{0} skipped', formatCount(skipped.length))] : []),
  ].join('; ');
}

/**
 * Returns a sentence that says why two archives differ. It may not name every difference, because a different
 * compression level is detected only if everything else is the same.
 */
export function summarizeContents(
  contents: NonNullable<ComparisonResult['contents']>,
  sides: readonly [string, string],
): string {
  if (!contents.isSame || contents.aspects.length === 0)
    return t('Contents: {0}', summarizeComparison(contents, sides));
  return t(
    'Their contents are identical, and only the packaging differs. Differences found: {0}.',
    contents.aspects.map(describeAspect).join(', '),
  );
}
