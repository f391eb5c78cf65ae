// Detects moved files, by pairing missing files with unlisted files that have the same hash.
import { lastPart } from '../checksums/reading/heuristics';
import { groupBy } from '../common/collections';
import type { HashedFile } from '../engine/results';
import type { Move, UnlistedFile } from './evidence';
import type { Row } from './rows/row';

export function pairMoves(missing: readonly Row[], unlisted: readonly UnlistedFile[]): Move[] {
  const digestsOf = ({ result }: UnlistedFile): HashedFile['digests'] =>
    result && !result.error ? result.digests : {};
  const keyed = unlisted.flatMap((file) =>
    Object.values(digestsOf(file)).flatMap((digest) =>
      [digest, `${digest}/${lastPart(file.name)}`].map((key) => ({ key, file })),
    ),
  );
  const candidates = groupBy(keyed.reverse(), ({ key }) => key);
  const fits = (rows: readonly Row[], file: UnlistedFile): boolean =>
    rows.every(({ entry, algorithm, expected }) =>
      entry.isStated ? digestsOf(file)[algorithm.id] === expected : Object.values(digestsOf(file)).includes(expected),
    );

  const moves = new Map<readonly Row[], UnlistedFile>();
  const taken = new Set<UnlistedFile>();
  const files = [...groupBy(missing, ({ entry }) => entry.name).values()];
  // Among files with the same content, those that kept their base name are paired first.
  for (const keepsName of [true, false]) {
    for (const rows of files) {
      const [first] = rows;
      if (!first || moves.has(rows)) continue;
      const waiting = candidates.get(keepsName ? `${first.expected}/${lastPart(first.name)}` : first.expected) ?? [];
      while (waiting.length > 0 && taken.has((waiting.at(-1) as { file: UnlistedFile }).file)) waiting.pop();
      const file = waiting.at(-1)?.file;
      if (!file || !fits(rows, file)) continue;
      moves.set(rows, file);
      taken.add(file);
    }
  }
  return files.flatMap((rows) => {
    const to = moves.get(rows);
    return to ? [{ rows, to }] : [];
  });
}
