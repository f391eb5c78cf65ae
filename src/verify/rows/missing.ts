// Applies the policy to a file that does not exist under its listed name.
import { t } from '@vscode/l10n';
import type { LookupResult } from '../../checksums/finding/missing-files';
import type { ListLocation } from '../../checksums/finding/path-restrictions';
import { isSurelyRenamed } from '../../checksums/finding/renaming';
import { lastPart } from '../../checksums/reading/heuristics';
import { filterAsync, itemAt } from '../../common/collections';

interface Options extends Pick<ListLocation, 'isLiteral' | 'isConfined'> {
  readonly policy: { readonly requiresSignature: boolean; readonly audit: object | undefined };
}

/**
 * Decides whether a renamed or compressed file may be used for an entry. `shown` formats a path for a note. `matches`
 * checks whether the file at a path, or its uncompressed content, matches the entry.
 */
export async function applyPolicy(
  finding: LookupResult,
  { isLiteral, isConfined, policy }: Options,
  shown: (path: string) => string,
  matches: (path: string, isUnpacked: boolean) => Promise<boolean>,
): Promise<Exclude<LookupResult, { kind: 'renamed' | 'compressed' }>> {
  // If a signature is required, a file with the same name in another folder always makes the result doubtful, because
  // anyone can add a folder.
  if (finding.kind === 'absent' && finding.hasNamesake && policy.requiresSignature)
    return { ...finding, kind: 'doubtful' };
  if (finding.kind === 'compressed') {
    const first = itemAt(finding.paths, 0);
    if (isLiteral)
      return {
        kind: 'doubtful',
        note: t('Not found. To check the unpacked content of {0} instead, use "hashwright check".', shown(first)),
      };
    // If there are several compressed files, report one that does not match. The first is skipped here, because it is
    // compared later.
    const [failing] = await filterAsync(finding.paths.slice(1), async (other) => !(await matches(other, true)));
    return { kind: 'found', path: failing ?? first };
  }
  if (finding.kind !== 'renamed') return finding;
  // An audit compares names exactly, and reports a renamed file as moved or unlisted.
  if (policy.audit) return { kind: 'doubtful' };

  const { paths, isNameTaken } = finding;
  let path = itemAt(paths, 0);
  // A script that was written for sha256sum goes on to use the listed name, and a backup is expected to have that name.
  const needsListedName =
    isLiteral === true || isNameTaken === true || (isConfined === true && !paths.map(lastPart).some(isSurelyRenamed));
  if (paths.length > 1 || needsListedName) {
    // If one file was downloaded several times, report a copy that does not match.
    const [failing] = await filterAsync(paths, async (other) => !(await matches(other, false)));
    if (failing === undefined && needsListedName)
      return { kind: 'absent', note: t('Not found under this name, but {0} has the listed hash.', shown(path)) };
    path = failing ?? path;
  }
  return {
    kind: 'found',
    path,
    note: t('This result is for {0}. Your browser probably renamed the file.', shown(path)),
  };
}
