// Plans an update of embedded hashes, such as those in a web page. It never adds, moves or removes an entry.
import { t } from '@vscode/l10n';
import { groupBy, unique } from '../common/collections';
import { isMissingStatus, mayBeCorrupt, type Row, type Source } from '../verify';
import { updateDigests } from './edits';
import { needsFixing, replacementFinder } from './pins';
import { divideByCause, type UpdatePlan } from './plan';
import type { UpdateRequest } from './request';
import type { CorruptionGuard } from './corruption-guard';

export async function planEmbedded(
  report: Source,
  suspicion: CorruptionGuard,
  { lineEndings }: UpdateRequest,
): Promise<UpdatePlan> {
  const { list, rows, base } = report;
  const stale = rows.filter(needsFixing);
  const misended = lineEndings === 'accept' ? [] : stale.filter((row) => row.lineEndings);
  const keptNames = new Set(misended.map(({ name }) => name));
  const changed = stale.filter(({ name }) => !keptNames.has(name));
  const older = await suspicion.findSuspects(changed.filter((row) => mayBeCorrupt(list, row)));
  const { explained, unexplained, omissions: kept } = divideByCause(older, ({ name }) => name);
  for (const { name } of older) keptNames.add(name);

  const replaced = replacementFinder(report);
  const whyNotFixable = (row: Row): string | undefined => {
    const { pin } = row.entry.extras ?? {};
    const digests = pin && replaced(row.entry, pin);
    return typeof digests === 'string' ? digests : undefined;
  };
  const wanted = stale.filter(({ name }) => !keptNames.has(name));
  const fixed = wanted.filter((row) => whyNotFixable(row) === undefined);
  const unchecked = rows.filter(
    (row) => !needsFixing(row) && row.status !== 'ok' && row.entry.extras?.pin?.skip?.kind !== 'remote',
  );
  const omissions = [
    ...wanted.map((row) => ({ row, reason: whyNotFixable(row) })),
    ...unchecked.map((row) => ({
      row,
      reason: isMissingStatus(row.status) ? t('The file is missing. Its entry was kept.') : row.note,
    })),
    ...(lineEndings === 'restore' ? [] : misended).map((row) => ({
      row,
      reason: t(
        "Not updated, because only the file's line endings are different. A new hash would not match other people's copies.",
      ),
    })),
  ];
  const uniqueByName = <T extends { readonly name: string }>(items: readonly T[]): T[] =>
    [...groupBy(items, ({ name }) => name).values()].flatMap(([first]) => first ?? []);
  return {
    edits: updateDigests(report, fixed),
    changes: { added: [], moved: [], removed: [], updated: unique(fixed.map(({ name }) => name)) },
    omissions: [
      ...uniqueByName(
        omissions.flatMap(({ row: { name, path }, reason }) => (reason === undefined ? [] : { name, path, reason })),
      ),
      ...kept,
    ],
    possibleCorruption: unexplained,
    explained,
    lineEndingMismatches: uniqueByName(misended),
    missing: [],
    notes: [base.note ?? [], fixed.length > 0 ? (list.embedding?.fixAdvice ?? []) : []].flat(),
    newestMatchTime: 0,
  };
}
