// An edit moves a file's modification time, and decay does not.
import { t } from '@vscode/l10n';
import { eachLimited } from '../../common/pace';
import { firstFew } from '../../common/text';
import { statIfPresent, type Disk } from '../../engine/disk/disk';
import { changedAt, modifiedAt } from '../../engine/disk/stamp';
import type { ChecksumList } from '../reading/list';
import { actualOf, type Row } from './report';

/** A server's clock may be ahead of ours. */
const CLOCK_SKEW_MS = 3600_000;

/** Those of these files that have not been modified since `list` was written. */
export async function unmodifiedSince<T extends { readonly path: string }>(
  disk: Disk,
  list: string | undefined,
  files: readonly T[],
): Promise<T[]> {
  const info = list === undefined || files.length === 0 ? undefined : await statIfPresent(disk, list);
  const older = new Set<T>();
  await eachLimited(info ? files : [], 32, async (file) => {
    const { stamp } = (await statIfPresent(disk, file.path)) ?? { stamp: '' };
    // A date in the future, as from a camera with the wrong clock, would excuse any damage until then.
    const time = modifiedAt(stamp) > Date.now() + CLOCK_SKEW_MS ? changedAt(stamp) : modifiedAt(stamp);
    if (time <= modifiedAt(info?.stamp ?? '') && file.path !== list) older.add(file);
  });
  return files.filter((file) => older.has(file));
}

/** Those of these rows that differ although their files are older than the list at `path`. */
export function possibleDecay(
  disk: Disk,
  { embedding }: Pick<ChecksumList, 'embedding'>,
  path: string | undefined,
  rows: readonly Row[],
): Promise<Row[]> {
  // A digest that is misspelt, or a size that is wrong, is the list's own fault.
  const isSuspect = (row: Row): boolean => {
    const written = row.entry.extras?.pin?.choices[0];
    const meant = written?.fault === undefined ? row.expected : written.meant;
    return row.status === 'mismatch' && (!embedding || (meant !== undefined && actualOf(row) !== meant));
  };
  return unmodifiedSince(disk, path, embedding?.isSource ? [] : rows.filter(isSuspect));
}

export function describeDecay(names: readonly string[]): string[] {
  return names.length === 0
    ? []
    : [t('Possible decay (different, yet older than the checksum file): {0}', firstFew(names))];
}
