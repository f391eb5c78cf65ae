// Stops an update from treating unreachable files as deleted.
import { t } from '@vscode/l10n';
import { preservesNames } from '../checksums/finding/base';
import { joinNotes } from '../common/text';
import { isWithin, type PathRules } from '../engine/disk/disk';
import { describeError, type FailedFile } from '../engine/results';
import { isMissingStatus, type Row, type Source } from '../verify';

/** Throws if none of the listed files exists. An update must not empty a checksum file whose drive is not mounted. */
export function refuseIfAllMissing({ rows, counts, path }: Source): void {
  const itself = rows.filter((row) => row.path === path && !isMissingStatus(row.status)).length;
  if (
    counts.ok + counts.mismatch + counts.unreadable > Math.min(itself, 1) ||
    rows.some((row) => row.file && row.path !== path)
  )
    return;
  const refusal = rows.find(({ status }) => status === 'refused')?.note;
  throw new Error(
    joinNotes(
      t('Nothing was changed, because none of the listed files was found.'),
      refusal ?? t('If they are on another drive, check that it is connected.'),
    ),
  );
}

/**
 * Throws if the base folder is only a guess, and too few files confirm it. One file with a listed name is enough for a
 * check to use another folder, but not for an update to rewrite the entries.
 */
export function refuseIfBaseIsDoubtful(
  rules: PathRules,
  { base, rows, counts, path }: Source,
  givenBase: string | undefined,
): void {
  if (base.flat)
    throw new Error(joinNotes(base.note, t('Nothing was changed. Put the files back in their folders first.')));
  const folder = rules.dirname(path ?? '');
  const isSure =
    base.prefix === ''
      ? base.folder === (givenBase ?? folder) || rows.every((row) => isWithin(rules, folder, row.path))
      : preservesNames(rules, base);
  const total = Object.values(counts).reduce((sum, count) => sum + count);
  if (!isSure && counts.ok * 2 <= total)
    throw new Error(
      joinNotes(
        base.note,
        t(
          'Nothing was changed, because too few of the files there match. If your files are on another drive, check that it is connected.',
        ),
      ),
    );
}

/**
 * Marks missing files as `unreadable` if they are behind a broken link, or in a folder that the walk could not enter.
 */
export function markUnreachable(rules: PathRules, missing: readonly Row[], skipped: readonly FailedFile[]): void {
  const errors = new Map(skipped.map(({ path, error }) => [path, error]));
  if (errors.size > 0)
    for (const row of missing) {
      let path = row.path;
      while (!errors.has(path) && rules.dirname(path) !== path) path = rules.dirname(path);
      const error = errors.get(path);
      if (error) Object.assign(row, { status: 'unreadable', note: describeError(error) } satisfies Partial<Row>);
    }
}
