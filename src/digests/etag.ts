// The ETag of a multipart upload to S3 gives the number of parts, but not their size, so several sizes must be tried.
import { t } from '@vscode/l10n';
import { unique } from '../common/collections';
import { etagWithParts, type Algorithm } from './catalogue';

const MIB = 1 << 20;
/** S3's minimum size for every part except the last. */
const MIN_PART_SIZE = 5 * MIB;
/**
 * The default sizes of the AWS command line, the SDKs and rclone, MinIO, s3cmd and the S3 console, followed by round
 * numbers.
 */
const USUAL_PARTS = [8, 5, 16, 15, 17_179_870 / MIB, 10, 25, 32, 50, 64, 100, 128, 256, 512, 1024].map(
  (size) => size * MIB,
);

/** Stands for an ETag whose part size is unknown. Where only one size can be tried, it uses the most likely one. */
export const ANY_ETAG: Algorithm = { ...etagWithParts(8 * MIB), label: 'S3 ETag' };

/**
 * Returns the ETag in its standard form, or `undefined` if the text is not one. The text may have S3's quotes around
 * it.
 */
export function readEtag(text: string): string | undefined {
  return /^(?:\\?"|&quot;)*([0-9a-f]{32}-[1-9]\d{0,4})(?:\\?"|&quot;)*$/i.exec(text)?.[1]?.toLowerCase();
}

/** Returns an algorithm for each part size that is worth trying. The result is never empty. */
export function etagAlgorithms(etag: string, size: number | undefined): Algorithm[] {
  if (size === undefined) return USUAL_PARTS.map(etagWithParts);
  const count = Number(etag.slice(33));
  const even = Math.ceil(size / count);
  const rounded = [MIB, 1e6].map((unit) => Math.ceil(even / unit) * unit);
  const fitting = unique([...USUAL_PARTS, ...rounded, 2 ** Math.ceil(Math.log2(even)), even]).filter(
    (part) => part >= MIN_PART_SIZE && Math.max(1, Math.ceil(size / part)) === count,
  );
  // If no size fits, one is tried anyway. With a single part, all sizes give the same value.
  if (fitting.length === 0) return [etagWithParts(8 * MIB)];
  return (count === 1 ? fitting.slice(0, 1) : fitting).map(etagWithParts);
}

export function inconclusiveEtag(): string {
  return t(
    'This S3 ETag does not match for any usual part size. Either the file is different, or it was uploaded with another part size or with encryption.',
  );
}
