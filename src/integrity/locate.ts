import { t } from '@vscode/l10n';
import { formatCount, formatSize } from '../common/text';
import { DiskError } from '../engine/disk/disk';
import type { Backend, ByteRange } from '../engine/engine';
import { hashOneFile } from '../engine/hashing';
import type { Span, TreeFindings, TreeOptions } from '../engine/trees';
import { mergeSpans, totalLength } from './spans';
import { requireFile, type TreeAndRoot } from './tree-files';

export interface DamageReport {
  /** `treeDamaged` means that only the tree is damaged. The file itself, or the requested range, is correct. */
  readonly verdict: 'intact' | 'treeDamaged' | 'damaged' | 'unknown';
  readonly fileSize: number;
  /** The length of the original file. It is an estimate unless `isLengthProven` is true. */
  readonly length: number;
  readonly isLengthProven: boolean;
  readonly good: Span[];
  /** The ranges whose bytes are wrong, missing or extra. */
  readonly bad: Span[];
  /** The ranges that cannot be checked, because the tree is damaged there. */
  readonly unknown: Span[];
  /** The damaged ranges of the tree file itself. */
  readonly treeDamage: Span[];
  readonly findings: string[];
}

export async function locateDamage(
  { engine, disk }: Backend,
  file: string,
  trust: TreeAndRoot,
  options: TreeOptions = {},
): Promise<DamageReport> {
  await requireFile(disk, file);
  const found = await (
    await engine.trees()
  )
    .check({ file, tree: trust.tree, root: trust.root }, options)
    .catch((error: unknown) => {
      if (error instanceof DiskError && error.code === 'invalidTree') return error;
      throw error;
    });
  if (!(found instanceof Error) && (found.isLengthProven || (found.layout !== 'iroh' && found.treeDamage.length === 0)))
    return toDamageReport(found, true);

  // The tree cannot verify the whole file, but the root hash alone still can.
  const { digests, size } = await hashOneFile(engine, file, ['blake3'], { signal: options.signal });
  if (digests['blake3'] === trust.root) {
    const findings = [
      t('The file is intact, but its integrity tree is damaged. Create the integrity tree again.'),
      ...(found instanceof Error ? [`${found.message}.`] : []),
    ];
    const treeDamage = found instanceof Error ? [] : found.treeDamage;
    return {
      verdict: 'treeDamaged',
      fileSize: size,
      length: size,
      isLengthProven: true,
      good: [{ start: 0, end: size }],
      bad: [],
      unknown: [],
      treeDamage,
      findings,
    };
  }
  if (found instanceof Error) throw new Error(t('{0}. The file does not match its saved hash either.', found.message));
  refuseWrongRoot(found);
  return toDamageReport(found, true);
}

/** Verifies a byte range of a file. It reads only the chunk groups that overlap the range. */
export async function verifyRange(
  { engine, disk }: Backend,
  file: string,
  trust: TreeAndRoot,
  range: ByteRange,
  options?: TreeOptions,
): Promise<DamageReport> {
  await requireFile(disk, file);
  const end = range.length === undefined ? Number.MAX_SAFE_INTEGER : range.start + range.length;
  const found = await (
    await engine.trees()
  ).check({ file, tree: trust.tree, root: trust.root, ranges: [{ start: range.start, end }] }, options);
  refuseWrongRoot(found);
  if (range.start >= found.length || (range.length !== undefined && end > found.length)) {
    throw new Error(t('The range goes past the end of the file, which is {0} bytes long.', found.length));
  }
  return toDamageReport(found, false);
}

export function refuseWrongRoot({ good, bad, treeDamage }: TreeFindings): void {
  if (good.length + bad.length === 0 && treeDamage.length > 0) {
    throw new Error(
      t(
        'The integrity tree does not match the BLAKE3 hash. Either the hash is wrong, or the integrity tree belongs to another file.',
      ),
    );
  }
}

function toDamageReport(found: TreeFindings, isWholeFile: boolean): DamageReport {
  const { fileSize, length, isLengthProven, good, unknown, treeDamage } = found;
  const isGrown = isWholeFile && fileSize > length;
  const bad = mergeSpans([...found.bad, ...(isGrown ? [{ start: length, end: fileSize }] : [])]);
  // An empty file has no byte to mark as bad, so the length is checked too.
  const isDamaged = bad.length > 0 || (isWholeFile && !isLengthProven && unknown.length === 0);
  let verdict: DamageReport['verdict'];
  if (isDamaged) verdict = 'damaged';
  else if (unknown.length > 0) verdict = 'unknown';
  else if (treeDamage.length > 0) verdict = 'treeDamaged';
  else verdict = 'intact';
  const hasExactLength = isLengthProven || found.layout !== 'iroh';
  const isTruncated = isWholeFile && fileSize < length;
  const findings = [
    verdict === 'intact' && (isWholeFile ? t('The file is intact.') : t('The range is intact.')),
    verdict === 'treeDamaged' &&
      (isWholeFile
        ? t('The file is intact, but its integrity tree is damaged. Create the integrity tree again.')
        : t("The range is intact, but the file's integrity tree is damaged.")),
    isDamaged &&
      (bad.length === 1
        ? t('The file has {0} of damaged data, in one place.', formatSize(totalLength(bad)))
        : t('The file has {0} of damaged data, in {1} places.', formatSize(totalLength(bad)), formatCount(bad.length))),
    isGrown &&
      (hasExactLength
        ? t('The file is {0} bytes longer than it should be.', formatCount(fileSize - length))
        : t(
            'The file is longer than its integrity tree says. Either the file has grown, or the integrity tree is incomplete.',
          )),
    isTruncated &&
      (hasExactLength
        ? t('The last {0} bytes of the file are missing.', formatCount(length - fileSize))
        : t('The end of the file is missing. This kind of integrity tree records the length only to within 16 KiB.')),
    unknown.length > 0 &&
      t(
        '{0} of the file cannot be checked, because that part of its integrity tree is damaged.',
        formatSize(totalLength(unknown)),
      ),
    isDamaged &&
      unknown.length === 0 &&
      treeDamage.length > 0 &&
      t('The integrity tree is damaged too, but that did not affect this check.'),
    isDamaged &&
      good.length === 0 &&
      isWholeFile &&
      t('No part of the file matches. Check that you chose the right file and the right hash.'),
  ];
  return {
    verdict,
    fileSize,
    length,
    isLengthProven,
    good,
    bad,
    unknown,
    treeDamage,
    findings: findings.filter((text) => text !== false),
  };
}
