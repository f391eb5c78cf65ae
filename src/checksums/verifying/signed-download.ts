// A download that is judged by a signature over its own bytes.
import { t } from '@vscode/l10n';
import { readAtMost, statIfPresent, type Disk } from '../../engine/disk/disk';
import { subjectOfSignature } from '../../signatures/beside';
import { LARGEST_SIGNATURE, readSmall } from '../../signatures/content';
import { toPublicSignature } from '../../signatures/public';
import type { Signature } from '../../signatures/signature';
import { loadChecksumBytes } from '../load';
import { isChecksumFileName } from '../reading/file-name';
import type { ChecksumList } from '../reading/list';
import type { PublicReport } from './public-report';
import type { Verdict } from './report';

/** Enough of a file to tell what it is. */
const HEAD = 1 << 20;

/** Nothing else vouches for the file, so only a key that the user trusts will do. */
export function verdictBySignature({ status }: Signature): Verdict {
  return status === 'trusted' ? 'ok' : status === 'bad' ? 'failed' : 'incomplete';
}

export function summarizeBySignature(signature: Signature): string {
  return {
    ok: t('It is the file that was signed'),
    failed: t('It is not the file that was signed'),
    incomplete: t('No trusted signature covers it'),
  }[verdictBySignature(signature)];
}

export function reportBySignature(signature: Signature, folder: string): Omit<PublicReport, 'encoding'> {
  const [verdict, summary] = [verdictBySignature(signature), summarizeBySignature(signature)];
  return {
    verdict,
    summary,
    entries: [],
    problems: [],
    notes: [],
    base: folder,
    signature: toPublicSignature(signature),
  };
}

/** The file that `path` signs, if it is a signature by its name and holds no list of its own. */
export async function signedBy(disk: Disk, path: string): Promise<string | undefined> {
  const subject = subjectOfSignature(path);
  if (subject === undefined || (await statIfPresent(disk, subject))?.kind !== 'file') return undefined;
  const { readSignature } = await import('../../signatures/schemes');
  const signature = await readSmall(disk, path, LARGEST_SIGNATURE)
    .then(readSignature)
    .catch(() => undefined);
  const isDetached = signature ? !signature.embedded : (await headOf(disk, path))?.entries.length === 0;
  return isDetached ? subject : undefined;
}

/**
 * Whether a signed file is to be checked as a list, since its signature alone would leave the listed files unread.
 * `unlessTyped` leaves out a script or a page that merely mentions a digest.
 */
export async function isList(disk: Disk, path: string, unlessTyped = false): Promise<boolean> {
  if (isChecksumFileName(disk.path.basename(path))) return true;
  const head = await headOf(disk, path);
  return !head || (head.entries.length > 0 && !(unlessTyped && head.format === 'text'));
}

async function headOf(disk: Disk, path: string): Promise<ChecksumList | undefined> {
  const bytes = await readAtMost(disk.read(path), HEAD).catch(() => undefined);
  return bytes && loadChecksumBytes(disk, [bytes.subarray(0, HEAD)], { path, folder: disk.path.dirname(path) });
}
