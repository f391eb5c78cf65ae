// Collects what a comparison found about a checksum file as a whole, as opposed to its rows.
import { t } from '@vscode/l10n';
import { holdsSome, MOST_NAMES, otherBase, shownFolder } from '../../checksums/finding/base';
import type { Finder } from '../../checksums/finding/finder';
import { Folders } from '../../checksums/finding/folders';
import { isInline } from '../../checksums/reading/entry';
import type { ChecksumList } from '../../checksums/reading/list';
import { formatCount } from '../../common/text';
import { relativeName } from '../../engine/disk/disk';
import type { Results } from '../evidence';
import type { CompareOptions, Comparer } from './comparer';
import { unusedHashes } from './inline';
import type { ResultTable } from './result-table';
import type { Status } from './row';

export async function findingsAbout(
  list: ChecksumList,
  finder: Finder,
  { inlineRows, skips }: Comparer,
  { rows, counts }: Pick<Results, 'rows' | 'counts'>,
  options: CompareOptions,
): Promise<Omit<Results, 'rows' | 'counts'>> {
  const { folders, base } = finder;
  const { workingFolder } = options.policy;
  const notes = [...list.notes, ...(base.note === undefined ? [] : [base.note]), ...finder.notes];

  // This search may look outside the base folder, because it only reads names in order to suggest another folder.
  const anywhere = (): Folders =>
    options.isConfined ? new Folders(folders.disk, { ...options, isConfined: false }) : folders;
  const absent = counts.missing + counts.ignored;
  const isWorthSearching = absent > 0 && !finder.isExact && !options.wantsOnlyVerdict;
  const other = isWorthSearching
    ? await otherBase(anywhere(), sampleOfNames(rows, ['missing', 'ignored'], absent), base, options, workingFolder)
    : undefined;
  if (other !== undefined)
    notes.push(t('The missing files were found in {0}.', shownFolder(folders.disk.path, options.folder, other)));

  const admitted = inlineRows.filter(({ status }) => status === 'ok').length;
  const isAllAdmitted = list.embedding?.inlineHashes && admitted === list.entries.filter(isInline).length;
  const unused = isAllAdmitted ? unusedHashes(list.embedding, inlineRows).length : 0;
  if (unused > 0) notes.push(t('Unused hashes in the Content Security Policy: {0}.', formatCount(unused)));

  const isListed = (path: string): boolean => finder.lists(relativeName(folders.disk.path, base.folder, path));
  const hasNamesakesInWorkingFolder =
    workingFolder !== undefined &&
    options.base === undefined &&
    !finder.isExact &&
    !(await folders.sameFiles.isSame(base.folder, workingFolder)) &&
    (await holdsSome(folders, workingFolder, sampleOfNames(rows, ['ok', 'mismatch'], counts.ok + counts.mismatch), {
      has: isListed,
    }));
  return { base, otherBase: other, hasNamesakesInWorkingFolder, skips, notes };
}

/** Returns a sample of names, spread evenly over the `count` files that have one of `statuses`. */
function sampleOfNames(rows: ResultTable, statuses: readonly Status[], count: number): string[] {
  const { entries, files } = rows.layout;
  const stride = Math.ceil(count / MOST_NAMES);
  const names: string[] = [];
  let seen = 0;
  for (const index of rows.indexesWith(...statuses))
    if (!files.isRepeat(index) && seen++ % stride === 0) names.push(entries.nameAt(index));
  return names;
}
