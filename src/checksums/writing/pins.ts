// Fixes for the digests inside other files. They replace a digest, its size and their repeats, and nothing else.
import { t } from '@vscode/l10n';
import { groupBy } from '../../common/collections';
import type { Pin, Written } from '../reading/list';
import { unusedHashes } from '../verifying/inline';
import type { Report, Row } from '../verifying/report';

export function needsFixing({ status, file, entry }: Row): boolean {
  return status === 'mismatch' || (file !== undefined && status !== 'ok' && entry.extras?.pin?.isFixedAnyway === true);
}

/** For each entry, the digests that a fix replaces, or why that cannot be done. */
export function replacements(report: Report): (pin: Pin) => readonly Written[] | string {
  let stale: Map<Written, Row[]> | undefined;
  return ({ choices, repeats, text }) => {
    let digests = [...choices.slice(0, 1), ...repeats];
    if (text !== undefined) {
      // Nothing ties a hash to an element, so only one that is left over can be this element's.
      const rivals = (stale ??= claimsOnUnused(report));
      digests = choices.filter((hash) => rivals.has(hash));
      const isAlone = digests
        .flatMap((hash) => rivals.get(hash) ?? [])
        .every(({ entry }) => entry.extras?.pin?.text === text);
      if (digests.length !== 1 || !isAlone) return t('It is not clear which hash of the policy was for it.');
    }
    return digests.every(({ isReplaceable }) => isReplaceable) ? digests : t('Its digest has to be replaced by hand.');
  };
}

/** Each hash that admits nothing, with the inline code that it may have been for. */
function claimsOnUnused({ list, rows }: Report): Map<Written, Row[]> {
  const unused = new Set(unusedHashes(list.embedding, rows));
  const claims = rows
    .filter(({ status, entry }) => status !== 'ok' && entry.extras?.pin?.text !== undefined)
    .flatMap((row) =>
      (row.entry.extras?.pin?.choices ?? []).flatMap((hash) => (unused.has(hash) ? { hash, row } : [])),
    );
  return new Map(
    Array.from(
      groupBy(claims, ({ hash }) => hash),
      ([hash, own]) => [hash, own.map(({ row }) => row)],
    ),
  );
}
