// An update of the digests inside another file. Nothing is added, moved or removed there.
import { t } from '@vscode/l10n';
import type { ChecksumList } from '../checksums/reading/list';
import { possibleDecay } from '../checksums/verifying/decay';
import { isAbsent, type Row } from '../checksums/verifying/report';
import { verifyChecksums } from '../checksums/verifying/verify';
import { updateDigests } from '../checksums/writing/edit';
import { needsFixing, replacements } from '../checksums/writing/pins';
import { groupBy, unique } from '../common/collections';
import type { Backend } from '../engine/engine';
import { refuseIfBaseIsDoubtful } from './presence';
import type { Survey, SurveyOptions } from './survey-types';
import { suspicion } from './suspicion';

export async function surveyEmbedded(backend: Backend, list: ChecksumList, options: SurveyOptions): Promise<Survey> {
  const { path, lineEndings } = options;
  const report = await verifyChecksums(backend, list, options);
  const { rows, base, counts } = report;
  if (list.embedding?.base === undefined)
    refuseIfBaseIsDoubtful(
      backend.disk.path,
      base,
      options,
      rows.map(({ path }) => path),
      counts.ok,
    );

  const stale = rows.filter(needsFixing);
  const misended = lineEndings === 'accept' ? [] : stale.filter((row) => row.lineEndings);
  const spared = new Set(misended.map(({ name }) => name));
  const changed = stale.filter(({ name }) => !spared.has(name));
  const decayed = await possibleDecay(backend.disk, list, path, changed.filter(suspicion(options)));
  for (const { name } of decayed) spared.add(name);

  const replaced = replacements(report);
  const obstacleTo = (row: Row): string | undefined => {
    const { pin } = row.entry.extras ?? {};
    const digests = pin && replaced(row.entry, pin);
    return typeof digests === 'string' ? digests : undefined;
  };
  const wanted = stale.filter(({ name }) => !spared.has(name));
  const fixed = wanted.filter((row) => obstacleTo(row) === undefined);
  const unchecked = rows.filter(
    (row) => !needsFixing(row) && row.status !== 'ok' && row.entry.extras?.pin?.skip?.kind !== 'remote',
  );
  const omissions = [
    ...wanted.map((row) => ({ row, reason: obstacleTo(row) })),
    ...unchecked.map((row) => ({
      row,
      reason: isAbsent(row.status) ? t('It is not here, and its entry is kept.') : row.note,
    })),
    ...(lineEndings === 'restore' ? [] : misended).map((row) => ({
      row,
      reason: t('It differs only in line endings, and a new digest would break other checkouts.'),
    })),
  ];
  const once = <T extends { readonly name: string }>(items: readonly T[]): T[] =>
    [...groupBy(items, ({ name }) => name).values()].flatMap(([first]) => first ?? []);
  return {
    edits: updateDigests(report, fixed),
    changes: { added: [], moved: [], removed: [], updated: unique(fixed.map(({ name }) => name)) },
    omissions: once(
      omissions.flatMap(({ row: { name, path }, reason }) => (reason === undefined ? [] : { name, path, reason })),
    ),
    possibleDecay: once(decayed),
    misended: once(misended),
    missing: [],
    leftOut: [],
    base: base.folder,
    notes: [base.note ?? [], fixed.length > 0 ? (list.embedding?.fixAdvice ?? []) : []].flat(),
    newestMatch: 0,
  };
}
