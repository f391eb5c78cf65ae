import { t } from '@vscode/l10n';
import { unique } from '../../common/collections';
import { isGood, type Signature } from '../../signatures/signature';
import type { EntryTable } from '../../checksums/reading/entry-table';

/** Adds a warning to a good signature that covers weak hashes, because a signature is no stronger than those hashes. */
export function withWeakness(signature: Signature, entries: EntryTable): Signature {
  const weak = isGood(signature) ? weakAlgorithmIn(entries) : undefined;
  if (weak === undefined) return signature;
  const note = t(
    'The checksum file uses {0}, which can be forged. Its signature therefore does not fully protect the listed files.',
    weak,
  );
  return { ...signature, notes: unique([note, ...signature.notes]) };
}

/** Returns the label of the algorithm of a file that has no strong hash, or `undefined` if every file has one. */
function weakAlgorithmIn(entries: EntryTable): string | undefined {
  const places = Array.from({ length: entries.length }, (_, place) => place);
  const isStrong = (place: number): boolean => entries.algorithmAt(place).strength === 'strong';
  if (places.every(isStrong)) return undefined;
  const covered = new Set(places.filter(isStrong).map((place) => entries.nameAt(place)));
  const weak = places.find((place) => !covered.has(entries.nameAt(place)));
  return weak === undefined ? undefined : entries.algorithmAt(weak).label;
}
