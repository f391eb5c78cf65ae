// Detects possible corruption (bit rot). An edit changes a file's modification time, but corruption does not.
import type { ChecksumList } from '../checksums/reading/list';
import { eachLimited } from '../common/pace';
import { statIfPresent, type Disk } from '../engine/disk/disk';
import { changedAt, modifiedAt } from '../engine/disk/stamp';
import type { Source } from './evidence';
import { actualDigestOf, type Row } from './rows/row';

/** How far a server's clock may be ahead of ours. */
const CLOCK_SKEW_MS = 3600_000;
/** A checksum file younger than this counts as just downloaded. */
const RECENT_DOWNLOAD_MS = 12 * 3600_000;

/** Returns the mismatches that have no known cause, and whose files are older than the checksum file. */
export async function possibleCorruption(disk: Disk, source: Source): Promise<Row[]> {
  const { list, rows, counts, path } = source;
  if (counts.mismatch === 0 || path === undefined || (await isSingleDownload(disk, path, source))) return [];
  const suspects = rows.storedRows().filter((row) => mayBeCorrupt(list, row) && !row.isExplained && !row.isRenamed);
  return unmodifiedSince(disk, path, suspects);
}

/**
 * Checks whether a mismatch could be caused by corruption. It cannot if the hash is in a file that people edit, or if
 * the entry is at fault: it has a wrong size, or the right hash in the wrong notation.
 */
export function mayBeCorrupt({ embedding }: ChecksumList, row: Row): boolean {
  if (row.status !== 'mismatch' || embedding?.isSource) return false;
  const written = row.entry.extras?.pin?.choices[0];
  const meant = written?.fault === undefined ? row.expected : written.meant;
  return meant !== undefined && actualDigestOf(row) !== meant;
}

/**
 * Checks whether the checksum file was probably fetched for one download. People download a file first and its checksum
 * file afterwards, so there an older file is not a sign of corruption.
 */
async function isSingleDownload(disk: Disk, path: string, { list, counts }: Source): Promise<boolean> {
  if (list.embedding?.requiresAllFiles || counts.ok + counts.mismatch + counts.unreadable > 1) return false;
  if (counts.missing + counts.ignored > 0) return true;
  return Date.now() - modifiedAt((await statIfPresent(disk, path))?.stamp ?? '') < RECENT_DOWNLOAD_MS;
}

/** Returns the `files` that have not been modified since the checksum file at `list` was written. */
export async function unmodifiedSince<T extends { readonly path: string }>(
  disk: Disk,
  list: string,
  files: readonly T[],
): Promise<T[]> {
  const info = files.length === 0 ? undefined : await statIfPresent(disk, list);
  if (!info) return [];
  const older = new Set<T>();
  await eachLimited(files, 32, async (file) => {
    const { stamp } = (await statIfPresent(disk, file.path)) ?? { stamp: '' };
    // If the modification time is in the future (from a camera with a wrong clock, for example), use the change time.
    // Otherwise any damage would look like an edit until that date.
    const time = modifiedAt(stamp) > Date.now() + CLOCK_SKEW_MS ? changedAt(stamp) : modifiedAt(stamp);
    if (time <= modifiedAt(info.stamp) && file.path !== list) older.add(file);
  });
  return files.filter((file) => older.has(file));
}
