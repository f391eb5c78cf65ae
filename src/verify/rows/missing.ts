// What the policy makes of a file that is not here under its listed name.
import { t } from '@vscode/l10n';
import type { Finding } from '../../checksums/finding/absence';
import type { ListLocation } from '../../checksums/finding/bounds';
import { isSurelyRenamed } from '../../checksums/finding/renaming';
import { lastPart } from '../../checksums/reading/looks';
import { filterInTurn, itemAt } from '../../common/collections';

interface Options extends Pick<ListLocation, 'isLiteral' | 'isConfined'> {
  readonly policy: { readonly requiresSignature: boolean; readonly audit: object | undefined };
}

/** `shown` gives a path's name for a note, and `matches` says whether the file at a path, or its content, matches the entry. */
export async function applyPolicy(
  finding: Finding,
  { isLiteral, isConfined, policy }: Options,
  shown: (path: string) => string,
  matches: (path: string, isUnpacked: boolean) => Promise<boolean>,
): Promise<Exclude<Finding, { kind: 'renamed' | 'compressed' }>> {
  // Anyone can add a folder. So if a signature is required, a file of the same name elsewhere always leaves a doubt.
  if (finding.kind === 'absent' && finding.hasNamesake && policy.requiresSignature)
    return { ...finding, kind: 'doubtful' };
  if (finding.kind === 'compressed') {
    const first = itemAt(finding.paths, 0);
    if (isLiteral)
      return {
        kind: 'doubtful',
        note: t('No such file. To check the content of {0}, use "hashwright check".', shown(first)),
      };
    // The first is compared afterwards. Of several, one that does not match is the one to report.
    const [failing] = await filterInTurn(finding.paths.slice(1), async (other) => !(await matches(other, true)));
    return { kind: 'found', path: failing ?? first };
  }
  if (finding.kind !== 'renamed') return finding;
  // An audit compares names exactly, and reports a renamed file as moved or unlisted.
  if (policy.audit) return { kind: 'doubtful' };

  const { paths, isNameTaken } = finding;
  let path = itemAt(paths, 0);
  // A script that was written for sha256sum goes on to use the listed name, and a backup is expected to have it.
  const needsListedName =
    isLiteral === true || isNameTaken === true || (isConfined === true && !paths.map(lastPart).some(isSurelyRenamed));
  if (paths.length > 1 || needsListedName) {
    // Of several downloads of one file, one that does not match is the one to report.
    const [failing] = await filterInTurn(paths, async (other) => !(await matches(other, false)));
    if (failing === undefined && needsListedName)
      return { kind: 'absent', note: t('No such file, but {0} has the listed hash.', shown(path)) };
    path = failing ?? path;
  }
  return { kind: 'found', path, note: t('Checked {0} in its place, as if a browser had renamed it.', shown(path)) };
}
