// Fixes for embedded hashes. A fix replaces only a hash, its size, and any repeats of them.
import { t } from '@vscode/l10n';
import { addTo, groupBy, memoized } from '../common/collections';
import type { Entry, Pin, WrittenDigest } from '../checksums/reading/entry';
import { digestsOfInline, unusedHashes, type Row, type Source } from '../verify';

/** Checks whether a fix should replace the row's hash. A result that is out of date has no current hash to write. */
export function needsFixing({ status, file, entry, isRenamed }: Row): boolean {
  if (isRenamed === true || status === 'changed') return false;
  return status === 'mismatch' || (file !== undefined && status !== 'ok' && entry.extras?.pin?.isFixedAnyway === true);
}

/**
 * Returns a function that gives the hashes that a fix would replace for an entry, or a message that says why it cannot.
 */
export function replacementFinder(report: Source): (entry: Entry, pin: Pin) => readonly WrittenDigest[] | string {
  const ofInline = inlineHashFinder(report);
  const isShared = sharedHashTest(report);
  const isOneOfSeveral = conflictingHashTest(report);
  return (entry, { choices, repeats, text }) => {
    const digests = text === undefined ? [...choices.slice(0, 1), ...repeats] : ofInline(choices);
    if (!digests) return t('It is unclear which hash in the policy belongs to this code.');
    if (isOneOfSeveral(entry))
      return t('Several hashes are listed for this name, and it is unclear which one to replace.');
    if (repeats.some((repeat) => isShared(entry, repeat)))
      return t('The policy uses the same hash for other code too.');
    return digests.every(({ isReplaceable }) => isReplaceable)
      ? digests
      : t('Hashwright cannot update this hash. You need to replace it yourself.');
  };
}

/**
 * Returns a function that finds the policy hash to replace for changed inline code. Nothing links a hash to an element,
 * so this works only if a directive has exactly one unused hash and exactly one text that does not match.
 */
function inlineHashFinder({ list, rows }: Source): (choices: readonly WrittenDigest[]) => WrittenDigest[] | undefined {
  const unused = new Set(unusedHashes(list.embedding, rows));
  // The entries under one directive share its array of hashes.
  const unmatchedTexts = new Map<readonly WrittenDigest[], string[]>();
  for (const { status, entry } of rows) {
    const { choices, text } = entry.extras?.pin ?? {};
    if (choices && text !== undefined && status !== 'ok') addTo(unmatchedTexts, choices, text);
  }
  return memoized((choices) => {
    const spare = choices.filter((hash) => unused.has(hash));
    return spare.length === 1 && new Set(unmatchedTexts.get(choices)).size === 1 ? spare : undefined;
  });
}

/**
 * Returns a function that checks whether a repeat is a policy hash that another file, or some inline code, still needs.
 */
function sharedHashTest({ list, rows }: Source): (entry: Entry, repeat: WrittenDigest) => boolean {
  const users = new Map<WrittenDigest, string[]>();
  for (const { name, extras } of list.entries)
    for (const repeat of extras?.pin?.repeats ?? []) addTo(users, repeat, name);
  const inline = digestsOfInline(rows);
  return (entry, repeat) =>
    inline.has(repeat.expected) || users.get(repeat)?.some((name) => name !== entry.name) === true;
}

/**
 * Returns a function that checks whether an entry's name has several different hashes. In a file without a known
 * schema, they may be for different releases or platforms.
 */
function conflictingHashTest({ list }: Source): (entry: Entry) => boolean {
  const keyOf = ({ name, algorithm }: Entry): string => `${algorithm.id} ${name}`;
  const byKey = groupBy(list.embedding && list.embedding.base === undefined ? list.entries : [], keyOf);
  const hasConflict = memoized((key: string) => new Set(byKey.get(key)?.map(({ expected }) => expected)).size > 1);
  return (entry) => hasConflict(keyOf(entry));
}
