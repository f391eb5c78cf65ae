import { t } from '@vscode/l10n';
import { unique } from '../../common/collections';
import { isGood, type SignatureResult } from '../../signatures/signature';
import type { EntryTable } from '../../checksums/reading/entry-table';

/** Adds a warning to a good signature that covers weak hashes, because a signature is no stronger than those hashes. */
export function withWeakHashNote(signature: SignatureResult, entries: EntryTable): SignatureResult {
  const weak = isGood(signature) ? weakAlgorithmIn(entries) : undefined;
  if (weak === undefined) return signature;
  const note = t(
    'The checksum file uses {0}, which is weak: a forged file could match it too, despite the signature.',
    weak,
  );
  return { ...signature, notes: unique([note, ...signature.notes]) };
}

/** Returns the label of the algorithm of a file that has no strong hash, or `undefined` if every file has one. */
function weakAlgorithmIn(entries: EntryTable): string | undefined {
  const indexes = Array.from({ length: entries.length }, (_, index) => index);
  const isStrong = (index: number): boolean => entries.algorithmAt(index).strength === 'strong';
  if (indexes.every(isStrong)) return undefined;
  const covered = new Set(indexes.filter(isStrong).map((index) => entries.nameAt(index)));
  const weak = indexes.find((index) => !covered.has(entries.nameAt(index)));
  return weak === undefined ? undefined : entries.algorithmAt(weak).label;
}
