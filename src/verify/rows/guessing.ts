// Decides what else to try, and what to conclude, when a hash does not match with the most likely algorithm.
import { t } from '@vscode/l10n';
import { itemAt, unique } from '../../common/collections';
import { candidatesFor } from '../../digests/candidates';
import { unsupportedAlgorithmMessage } from '../../digests/catalogue';
import { isHex } from '../../digests/encodings';
import { ANY_ETAG, inconclusiveEtag } from '../../digests/etag';
import type { Row } from './row';

/**
 * Returns the reason why a mismatch does not prove damage, or `undefined` if it does. A hash may be right although it
 * matches with none of our algorithms. `matchingLines` has the lines on which the same file has a matching hash.
 */
export function whyInconclusive(
  { entry, algorithm, expected, file: hashed }: Row,
  matchingLines: ReadonlySet<number | undefined>,
): string | undefined {
  if (hashed?.digests[algorithm.id] === expected) return undefined;
  const isOfOtherSize = entry.extras?.size && entry.extras.size.bytes !== hashed?.size;
  if (entry.algorithm === ANY_ETAG && !isOfOtherSize) return inconclusiveEtag();
  if (entry.extras?.ifDiffers !== undefined) return isOfOtherSize ? undefined : entry.extras.ifDiffers;
  const hasOtherMatch = matchingLines.has(entry.nameSpan?.line);
  if (hasOtherMatch && entry.extras?.isSecondary)
    return t(
      "This hash does not match, but the file's other hashes do. This column may be for something made from the file.",
    );
  if (entry.isStated) return undefined;
  if (hasOtherMatch)
    return t(
      "This hash does not match, but the file's other hashes do. The checksum file does not name its algorithm, which may be one that Hashwright does not support.",
    );
  // Tools write Tiger tree hashes in Base32, so a hex value is probably plain Tiger, which is not supported.
  return algorithm.id === 'tiger' && isHex(entry.written) ? unsupportedAlgorithmMessage('Tiger') : undefined;
}

/**
 * Returns a note if the file matches another entry with the same name and algorithm. A document may list one name for
 * several versions. If the file is one of them, the other entries say nothing about it.
 */
export function otherVersionNote({ entry, algorithm, expected }: Row, matches: readonly Row[]): string | undefined {
  const match = matches.find((row) => row.algorithm === algorithm && row.expected !== expected);
  if (!match) return undefined;
  if (match.entry.digestSpan.line === entry.digestSpan.line)
    return t('Several versions are listed under this name, and the file matches only one of them.');
  return t(
    'Several versions are listed under this name. The file matches the one on line {0}, but not the one on line {1}.',
    match.entry.digestSpan.line + 1,
    entry.digestSpan.line + 1,
  );
}

export function mayBeOtherAlgorithm(row: Row): boolean {
  return row.status === 'mismatch' && !row.entry.isStated && row.file?.digests[row.algorithm.id] !== row.expected;
}

export function otherAlgorithms(file: readonly Row[]): string[] {
  const ids = file
    .filter(mayBeOtherAlgorithm)
    .flatMap(({ entry }) => candidatesFor(entry.written).map(({ algorithm }) => algorithm.id));
  const tried = itemAt(file, 0).file?.digests ?? {};
  const others = unique(ids).filter((id) => !(id in tried));
  return others.length > 0 ? others : ids.slice(0, 1);
}
