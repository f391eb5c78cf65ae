// Collects what a comparison found about a checksum file as a whole, as opposed to its rows.
import { t } from '@vscode/l10n';
import { containsAnyName, MAX_SAMPLED_NAMES, suggestOtherBase, displayFolder } from '../../checksums/finding/base';
import type { Finder } from '../../checksums/finding/finder';
import { FolderListings } from '../../checksums/finding/folders';
import { isInline } from '../../checksums/reading/entry';
import type { ChecksumList } from '../../checksums/reading/list';
import { formatCount } from '../../common/text';
import { relativeName } from '../../engine/disk/disk';
import type { EntryResults } from '../evidence';
import type { EntryCompareOptions, Comparer } from './comparer';
import { unusedHashes } from './inline';
import type { ResultTable } from './result-table';
import type { Status } from './row';

export async function findingsAbout(
  list: ChecksumList,
  finder: Finder,
  { inlineRows, skips }: Comparer,
  { rows, counts }: Pick<EntryResults, 'rows' | 'counts'>,
  options: EntryCompareOptions,
): Promise<Omit<EntryResults, 'rows' | 'counts'>> {
  const { folders, base } = finder;
  const { workingFolder } = options.policy;
  const notes = [...list.notes, ...(base.note === undefined ? [] : [base.note]), ...finder.notes];

  // This search may look outside the base folder, because it only reads names in order to suggest another folder.
  const anywhere = (): FolderListings =>
    options.isConfined ? new FolderListings(folders.disk, { ...options, isConfined: false }) : folders;
  const absent = counts.missing + counts.ignored;
  const isWorthSearching = absent > 0 && !finder.isExact && !options.wantsOnlyVerdict;
  const other = isWorthSearching
    ? await suggestOtherBase(
        anywhere(),
        sampleOfNames(rows, ['missing', 'ignored'], absent),
        base,
        options,
        workingFolder,
      )
    : undefined;
  if (other !== undefined)
    notes.push(
      t(
        'The missing files were found in {0} (relative to the checksum file).',
        displayFolder(folders.disk.path, options.folder, other),
      ),
    );

  const allowedCount = inlineRows.filter(({ status }) => status === 'ok').length;
  const isAllAllowed = list.embedding?.inlineHashes && allowedCount === list.entries.filter(isInline).length;
  const unused = isAllAllowed ? unusedHashes(list.embedding, inlineRows).length : 0;
  if (unused > 0) notes.push(t('Unused hashes in the Content Security Policy: {0}.', formatCount(unused)));

  const isListed = (path: string): boolean => finder.isListed(relativeName(folders.disk.path, base.folder, path));
  const hasNamesakesInWorkingFolder =
    workingFolder !== undefined &&
    options.base === undefined &&
    !finder.isExact &&
    !(await folders.sameFiles.isSame(base.folder, workingFolder)) &&
    (await containsAnyName(
      folders,
      workingFolder,
      sampleOfNames(rows, ['ok', 'mismatch'], counts.ok + counts.mismatch),
      {
        has: isListed,
      },
    ));
  return { base, otherBase: other, hasSameNamesInWorkingFolder: hasNamesakesInWorkingFolder, skips, notes };
}

/** Returns a sample of names, spread evenly over the `count` files that have one of `statuses`. */
function sampleOfNames(rows: ResultTable, statuses: readonly Status[], count: number): string[] {
  const { entries, files } = rows.layout;
  const stride = Math.ceil(count / MAX_SAMPLED_NAMES);
  const names: string[] = [];
  let seen = 0;
  for (const index of rows.indexesWith(...statuses))
    if (!files.isRepeat(index) && seen++ % stride === 0) names.push(entries.nameAt(index));
  return names;
}
