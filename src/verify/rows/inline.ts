// Helpers for entries that hash a part of the checksum file's own text, such as inline code under a page's Content
// Security Policy.
import { printDigest } from '../../digests/encodings';
import { isInline, type WrittenDigest } from '../../checksums/reading/entry';
import type { Embedding } from '../../checksums/reading/list';
import { actualDigestOf, type Row } from './row';

/** Returns the hashes in a page's policies that match no inline code. */
export function unusedHashes(embedding: Embedding | undefined, rows: Iterable<Row>): WrittenDigest[] {
  const used = digestsOfInline(rows);
  return embedding?.inlineHashes?.filter(({ expected }) => !used.has(expected)) ?? [];
}

export function digestsOfInline(rows: Iterable<Row>): Set<string> {
  const inline = [...rows].filter(({ entry }) => isInline(entry));
  return new Set(inline.flatMap(({ file }) => Object.values(file?.digests ?? {})));
}

/** Returns the hash source, such as `'sha256-…'`, that a policy needs in order to allow the row's inline code. */
export function hashSourceOf(row: Row): string | undefined {
  const actual = actualDigestOf(row);
  return actual && `'${printDigest(row.algorithm, actual, 'sri')}'`;
}
