// Ignores hashes in an unsupported algorithm for files that also have a strong hash.
import { t } from '@vscode/l10n';
import { formatCount } from '../../common/text';
import type { ChecksumList } from './list';

export function ignoreRedundantUnsupportedHashes(list: ChecksumList): ChecksumList {
  const { entries, notes } = list;
  if (!list.problems.some(({ unsupportedHashOf }) => unsupportedHashOf !== undefined)) return list;
  const covered = new Set<string | undefined>();
  for (let index = 0; index < entries.length; index++)
    if (entries.algorithmAt(index).strength === 'strong') covered.add(entries.nameAt(index));
  const problems = list.problems.filter(({ unsupportedHashOf }) => !covered.has(unsupportedHashOf));
  const count = list.problems.length - problems.length;
  if (count === 0) return list;
  const note = t(
    'Hashes in unsupported algorithms were not checked ({0} in total). Each of those files also has a strong hash.',
    formatCount(count),
  );
  return { ...list, problems, notes: [...notes, note] };
}
