// Entries that are about a piece of the list's own text, as those of a page's policy are.
import { printDigest } from '../../digests/encodings';
import { isInline, type Written } from '../../checksums/reading/entry';
import type { Embedding } from '../../checksums/reading/list';
import { actualOf, type Row } from './row';

/** The hashes of a page's policies that no inline code has. */
export function unusedHashes(embedding: Embedding | undefined, rows: Iterable<Row>): Written[] {
  const used = digestsOfInline(rows);
  return embedding?.inlineHashes?.filter(({ expected }) => !used.has(expected)) ?? [];
}

export function digestsOfInline(rows: Iterable<Row>): Set<string> {
  const inline = [...rows].filter(({ entry }) => isInline(entry));
  return new Set(inline.flatMap(({ file }) => Object.values(file?.digests ?? {})));
}

/** What a policy needs in order to admit the row's text. */
export function hashSourceOf(row: Row): string | undefined {
  const actual = actualOf(row);
  return actual && `'${printDigest(row.algorithm, actual, 'sri')}'`;
}
