// Entries that are about a piece of the list's own text, as those of a page's policy are.
import { printDigest } from '../../digests/encodings';
import type { Embedding, Written } from '../reading/list';
import { actualOf, type Row } from './report';

/** The hashes of a page's policies that no inline code has. */
export function unusedHashes(embedding: Embedding | undefined, rows: readonly Row[]): Written[] {
  const used = new Set(
    rows.flatMap(({ entry, file }) =>
      entry.extras?.pin?.text === undefined ? [] : Object.values(file?.digests ?? {}),
    ),
  );
  return embedding?.inlineHashes?.filter(({ expected }) => !used.has(expected)) ?? [];
}

/** What a policy needs in order to admit the row's text. */
export function hashSourceOf(row: Row): string | undefined {
  const actual = actualOf(row);
  return actual && `'${printDigest(row.algorithm, actual, 'sri')}'`;
}
