// A download that is judged by a signature over its own bytes.
import { t } from '@vscode/l10n';
import { filterInTurn } from '../../common/collections';
import { readAtMost, statIfPresent, type Disk } from '../../engine/disk/disk';
import { subjectOfSignature } from '../../signatures/beside';
import { LARGEST_SIGNATURE, readSmall } from '../../signatures/content';
import { toPublicSignature } from '../../signatures/public';
import type { Signature } from '../../signatures/signature';
import { formatsFor, isNamedForDigests } from '../embedded';
import { largestOf } from '../embedded/read';
import { loadChecksumBytes } from '../load';
import { isChecksumFileName, subjectOfFileName } from '../reading/file-name';
import type { ChecksumList } from '../reading/list';
import type { PublicReport } from './public-report';
import type { Verdict } from './report';

/** Enough of a file to tell what it is. */
const HEAD = 1 << 20;
const EXTENSION = /\.(?:[a-z]\w*|7z)$/i;
const TEXT_NAME = /\.(?:txt|text|md|csv|tsv|lst|list|log|asc|sig)$/i;
const LIST_WORD = /sums|checksum|hashes|digests|manifest/i;
const DIGEST = /[0-9a-f]{31}/i;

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
  const stem = subjectOfSignature(path);
  if (stem === undefined) return undefined;
  const isFile = async (path: string): Promise<boolean> => (await statIfPresent(disk, path))?.kind === 'file';
  const [subject] = await filterInTurn([stem, `${stem}.txt`], isFile);
  if (subject === undefined) return undefined;
  const { readSignature } = await import('../../signatures/schemes');
  const signature = await readSmall(disk, path, LARGEST_SIGNATURE)
    .then(readSignature)
    .catch(() => undefined);
  const isDetached = signature ? !signature.embedded : (await headOf(disk, path))?.entries.length === 0;
  return isDetached ? subject : undefined;
}

/**
 * Whether a signed file is to be judged by its signature alone, which for a list would leave its files unread. Whoever can
 * swap a list for something else that the publisher signed cannot change the name that the user gives, so that counts first.
 * `isMeant` is for a user who has asked for this file's own signature.
 */
export async function isDownload(disk: Disk, path: string, isMeant: boolean): Promise<boolean> {
  const [name, formats, head] = [disk.path.basename(path), formatsFor(disk.path, path), await headOf(disk, path)];
  if (!head || isNamedForDigests(disk.path, path) || (!isMeant && formats.length > 0)) return false;
  const isBinary = head.lines.length === 0;
  const hasOwnType =
    EXTENSION.test(name) && !TEXT_NAME.test(name) && formats.length === 0 && subjectOfFileName(name) === undefined;
  if (hasOwnType && isBinary) return true;
  if (isChecksumFileName(name)) return false;
  // A script may mention a digest.
  if (head.entries.length > 0) return isMeant && hasOwnType && head.format === 'text';
  if (isMeant) return true;
  return (
    !LIST_WORD.test(name) &&
    (isBinary ? !TEXT_NAME.test(name) : hasOwnType && !head.lines.some((line) => DIGEST.test(line)))
  );
}

async function headOf(disk: Disk, path: string): Promise<ChecksumList | undefined> {
  // A page's first digest may be anywhere, and half of a JSON file is none.
  const length = Math.max(HEAD, ...formatsFor(disk.path, path).map((format) => largestOf(format) + 1));
  const bytes = await readAtMost(disk.read(path), length).catch(() => undefined);
  return bytes && loadChecksumBytes(disk, [bytes.subarray(0, length)], { path, folder: disk.path.dirname(path) });
}
