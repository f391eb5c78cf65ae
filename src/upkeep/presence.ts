// Files that are out of reach must not be taken for deleted ones.
import { t } from '@vscode/l10n';
import { keepsNames, type Base, type Whereabouts } from '../checksums/finding/base';
import type { Row } from '../checksums/verifying/report';
import { isWithin, type PathRules } from '../engine/disk/disk';
import { describeError, type FailedFile } from '../engine/results';

export function refuseIfNoneIsHere(isAnyHere: boolean): void {
  if (!isAnyHere) throw new Error(t('None of the listed files is here, so nothing was changed. Is the drive mounted?'));
}

/** One stray namesake is enough for a check to look in another folder, but not for the list to be rewritten to fit that. */
export function refuseIfBaseIsDoubtful(
  rules: PathRules,
  { note, prefix, folder }: Base,
  where: Whereabouts,
  listed: readonly string[],
  matching: number,
): void {
  const isSure =
    prefix === ''
      ? folder === (where.base ?? where.folder) || listed.every((path) => isWithin(rules, where.folder, path))
      : keepsNames(rules, { prefix, folder });
  if (!isSure && matching * 2 <= listed.length)
    throw new Error(
      `${note ?? ''} ${t('Too few of the files there match, so nothing was changed. Is the drive mounted?')}`,
    );
}

/** Calls unreadable the missing files that lie behind a broken link, or in a folder that the walk could not enter. */
export function markOutOfReach(rules: PathRules, missing: readonly Row[], skipped: readonly FailedFile[]): void {
  const errors = new Map(skipped.map(({ path, error }) => [path, error]));
  for (const row of errors.size > 0 ? missing : []) {
    let path = row.path;
    while (!errors.has(path) && rules.dirname(path) !== path) path = rules.dirname(path);
    const error = errors.get(path);
    if (error) Object.assign(row, { status: 'unreadable', note: describeError(error) } satisfies Partial<Row>);
  }
}
