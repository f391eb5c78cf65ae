import { groupBy } from '../common/collections';
import type { Source } from './evidence';
import { ResultTable } from './rows/result-table';
import { countFiles } from './rows/row';

/**
 * Splits a bag's results into one source for each manifest. They were combined so that each file is read only once. The
 * first source is the declaration, which has the problems and the audit of the whole bag. Any other checksum file is
 * one source.
 */
export function sourcesOf(report: Source): { done: Source }[] {
  const parts = report.list.embedding?.parts;
  if (!parts) return [{ done: report }];
  const byManifest = groupBy(report.rows, ({ entry }) => entry.extras?.pin?.origin?.name);
  const manifests = parts.flatMap(({ name, path, list }): Source[] => {
    if (!list) return [];
    const own = byManifest.get(name) ?? [];
    const rows = ResultTable.of(
      own.map((row) => ({ ...row, entry: row.entry.extras?.pin?.origin?.entry ?? row.entry })),
    );
    const covers = name.startsWith('tag') ? 'metadata' : report.covers;
    const counts = rows.counts();
    return [{ ...report, path, list: { ...list, problems: [] }, rows, counts, covers, audit: undefined }];
  });
  // The `held` files have no row, because the work stopped at a fault before it reached them. The declaration counts
  // them.
  const counts = { ...countFiles([]), held: report.counts.held };
  return [{ ...report, rows: ResultTable.of([]), counts, covers: 'metadata' } as const, ...manifests].map((done) => ({
    done,
  }));
}
