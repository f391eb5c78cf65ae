// What a comparison found out about a checksum file as a whole, apart from its rows.
import { t } from '@vscode/l10n';
import { holdsSome, otherBase, shownFolder } from '../../checksums/finding/base';
import type { Finder } from '../../checksums/finding/finder';
import { Folders } from '../../checksums/finding/folders';
import type { ChecksumList } from '../../checksums/reading/list';
import { formatCount } from '../../common/text';
import { relativeName } from '../../engine/disk/disk';
import type { Results } from '../evidence';
import type { CompareOptions, Comparer } from './comparer';
import { unusedHashes } from './inline';

/** Either list of names may be a `sampleOf` them. */
export async function findingsAbout(
  list: Pick<ChecksumList, 'notes' | 'embedding'>,
  finder: Finder,
  { inlineRows, skips }: Comparer,
  names: { readonly missing: readonly string[]; readonly read: () => readonly string[] },
  options: CompareOptions,
): Promise<Omit<Results, 'rows' | 'counts'>> {
  const { folders, base } = finder;
  const { workingFolder } = options.policy;
  const notes = [...list.notes, ...(base.note === undefined ? [] : [base.note]), ...finder.notes];

  // This only looks at names in order to offer a folder, so it may look outside the base.
  const anywhere = (): Folders =>
    options.isConfined ? new Folders(folders.disk, { ...options, isConfined: false }) : folders;
  const isWorthSearching = names.missing.length > 0 && !finder.isExact;
  const other = isWorthSearching ? await otherBase(anywhere(), names.missing, base, options, workingFolder) : undefined;
  if (other !== undefined)
    notes.push(t('Files that are missing here are in {0}.', shownFolder(folders.disk.path, options.folder, other)));

  const isAllAdmitted = !options.only && inlineRows.every(({ status }) => status === 'ok');
  const unused = isAllAdmitted ? unusedHashes(list.embedding, inlineRows).length : 0;
  if (unused > 0) notes.push(t('Hashes of the policy that admit nothing in this page: {0}.', formatCount(unused)));

  const isListed = (path: string): boolean => finder.lists(relativeName(folders.disk.path, base.folder, path));
  const hasNamesakesInWorkingFolder =
    workingFolder !== undefined &&
    options.base === undefined &&
    !finder.isExact &&
    !(await folders.sameFiles.isSame(base.folder, workingFolder)) &&
    (await holdsSome(folders, workingFolder, names.read(), { has: isListed }));
  return { base, otherBase: other, hasNamesakesInWorkingFolder, skips, notes };
}
