// Builds the view of a table: its headline, its columns, and the appearance of each status.
import { t } from '@vscode/l10n';
import { isPartialDownload } from '../../common/selection';
import { formatCount } from '../../common/text';
import { labelOf } from '../../digests/catalogue';
import { summarizeDuplicates } from '../../folders/duplicates';
import { banner, conclusionOf, outOfDateBanner, signatureOf, type KindSpecificView } from './common';
import type { Freshness, TableResult } from './result';
import type { RowContext, TableRows } from './table-rows';
import type { Banner, RowFilter, RowStatus, StatusStyle, TableBody } from './view';

const ICONS: Record<TableResult['purpose'], string> = {
  hashes: 'files',
  verification: 'checklist',
  selection: 'checklist',
  comparison: 'diff',
  duplicates: 'copy',
  search: 'search',
};

const MAX_SIDE_NAME_LENGTH = 18;

/** The statuses that are not problems. */
const NON_PROBLEM_STATUSES: readonly RowStatus[] = [
  'duplicate',
  'unique',
  'ok',
  'undamaged',
  'earlier',
  'same',
  'hashed',
  'noChecksum',
];

export function contextOfRows(table: TableResult, freshness: Freshness): RowContext {
  const effect = signatureOf(table)?.effect;
  return { ...freshness, isDiscredited: effect === 'discredited' || effect === 'rejectedKey' };
}

export function viewOfTable(table: TableResult, freshness: Freshness, rows: TableRows): KindSpecificView {
  const canAudit = table.canAudit === true && table.phase === 'done' && rows.count('missing') > 0;
  return {
    icon: ICONS[table.purpose],
    banner: headlineOfTable(table, freshness, rows),
    actions: canAudit ? [{ id: 'audit', label: t('Find renamed files') }] : [],
    body: bodyOfTable(table, rows),
  };
}

export function bodyOfTable(table: TableResult, rows: TableRows): TableBody {
  const looks = statusStylesOf(table);
  const statusOrder = orderOf(Object.keys(looks) as RowStatus[], rows);
  return {
    kind: 'table',
    looks,
    statusOrder,
    filters: filtersOf(looks, statusOrder, rows),
    hashColumn: hashColumnOf(table, rows),
    algorithms: table.algorithms.map((id) => ({ id, label: labelOf(id) })),
    sides: table.sides,
    opensFirstRow: table.phase === 'done' && opensFirstRow(statusOrder, rows),
    openLabel: openLabelOf(table),
  };
}

export function hashColumnOf({ algorithms, chosenAlgorithm }: TableResult, rows: TableRows): TableBody['hashColumn'] {
  const chosen = [chosenAlgorithm, 'sha256', algorithms[0]].find((id) => id !== undefined && algorithms.includes(id));
  if (chosen === undefined && rows.algorithms.size > 1) return { algorithm: undefined, label: t('Hash') };
  const [algorithm] = chosen === undefined ? rows.algorithms : [chosen];
  return algorithm === undefined ? undefined : { algorithm, label: labelOf(algorithm) };
}

/** Returns the icon, tone and label of each status. The keys are in the table's sort order, with failures first. */
export function statusStylesOf(table: Pick<TableResult, 'sides'>): Record<RowStatus, StatusStyle> {
  const sides = shortenDistinctly(table.sides ?? [t('the first'), t('the second')]);
  return {
    mismatch: { icon: 'error', tone: 'bad', label: t('mismatch') },
    damaged: { icon: 'error', tone: 'bad', label: t('damaged') },
    different: { icon: 'diff', tone: 'bad', label: t('different') },
    untrusted: { icon: 'unverified', tone: 'warning', label: t('not trusted') },
    changed: { icon: 'sync', tone: 'warning', label: t('changed') },
    unreadable: { icon: 'warning', tone: 'warning', label: t('unreadable') },
    badLine: { icon: 'warning', tone: 'warning', label: t('invalid line') },
    problem: { icon: 'warning', tone: 'warning', label: t('problem') },
    skipped: { icon: 'debug-step-over', tone: 'warning', label: t('skipped') },
    unchecked: { icon: 'debug-step-over', tone: 'warning', label: t('not checked') },
    moved: { icon: 'arrow-right', tone: 'warning', label: t('moved') },
    unlisted: { icon: 'add', tone: 'warning', label: t('unlisted') },
    onlyLeft: { icon: 'arrow-left', tone: 'warning', label: t('only in {0}', sides[0]) },
    onlyRight: { icon: 'arrow-right', tone: 'warning', label: t('only in {0}', sides[1]) },
    missing: { icon: 'circle-large-outline', tone: 'quiet', label: t('missing') },
    duplicate: { icon: 'files', tone: 'quiet', label: t('duplicate') },
    unique: { icon: 'file', tone: 'quiet', label: t('last copy') },
    ok: { icon: 'pass', tone: 'good', label: t('matches') },
    undamaged: { icon: 'check', tone: 'quiet', label: t('undamaged') },
    earlier: { icon: 'history', tone: 'quiet', label: t('out of date') },
    same: { icon: 'pass', tone: 'good', label: t('same') },
    hashed: { icon: 'check', tone: 'quiet', label: t('hashed') },
    noChecksum: { icon: 'dash', tone: 'quiet', label: t('unlisted') },
  };
}

/** Shortens two long names, keeping the part where they start to differ. */
function shortenDistinctly(names: readonly [string, string]): [string, string] {
  const [first, second] = names;
  let shared = 0;
  while (shared < first.length && first[shared] === second[shared]) shared++;
  const shorten = (name: string): string => {
    if (name.length <= MAX_SIDE_NAME_LENGTH) return name;
    const start = Math.max(0, Math.min(shared - MAX_SIDE_NAME_LENGTH / 2, name.length - MAX_SIDE_NAME_LENGTH));
    const end = start + MAX_SIDE_NAME_LENGTH;
    return `${start > 0 ? '…' : ''}${name.slice(start, end).toWellFormed()}${end < name.length ? '…' : ''}`;
  };
  return [shorten(first), shorten(second)];
}

/**
 * Returns the sort order of the statuses. If the user has only a few of a release's files, the missing files are listed
 * last.
 */
function orderOf(statuses: RowStatus[], rows: TableRows): RowStatus[] {
  const isSelection = isPartialDownload(rows.count('ok', 'mismatch', 'untrusted', 'changed'), rows.count('missing'));
  return isSelection ? [...statuses.filter((status) => status !== 'missing'), 'missing'] : statuses;
}

function filtersOf(looks: TableBody['looks'], order: readonly RowStatus[], rows: TableRows): RowFilter[] {
  const withCount = (label: string, statuses: RowStatus[]): string =>
    `${label}: ${formatCount(rows.count(...statuses))}`;
  const present = order.filter((status) => rows.count(status) > 0);
  const filters = present.map((id): RowFilter => ({
    ...looks[id],
    id,
    label: withCount(looks[id].label, [id]),
    statuses: [id],
  }));
  const problems = present.filter((status) => !NON_PROBLEM_STATUSES.includes(status));
  // With only one kind of problem, an "all problems" filter would duplicate the filter for that status.
  if (problems.length < 2) return filters;
  const label = withCount(t('all problems'), problems);
  return [{ id: 'problems', icon: 'filter', tone: 'warning', label, statuses: problems }, ...filters];
}

/**
 * Checks whether to show the first row's details automatically. That row is the worst problem, and a narrow panel has
 * no room for its note, which the user should see without clicking.
 */
function opensFirstRow(order: readonly RowStatus[], rows: TableRows): boolean {
  const first = order.find((status) => rows.count(status) > 0);
  return first !== undefined && first !== 'missing' && !NON_PROBLEM_STATUSES.includes(first);
}

function openLabelOf({ purpose }: TableResult): string {
  if (purpose === 'selection') return t('Verify this file');
  return purpose === 'duplicates' || purpose === 'search' ? t('Reveal') : t('Open');
}

function headlineOfTable(table: TableResult, freshness: Freshness, rows: TableRows): Banner | undefined {
  const conclusion = conclusionOf(table, freshness);
  if (freshness.isOutOfDate || freshness.haveKeysChanged) return conclusion;
  if (rows.count('changed') > 0) return headlineOfChanges(table, rows);

  // A match is shown in green only if there is no signature, or the signature is trusted.
  const signature = signatureOf(table);
  const isSignatureUnverified = signature?.effect === 'unconfirmed' || signature?.effect === 'unchecked';
  if (conclusion?.tone === 'good' && isSignatureUnverified)
    return banner('warning', `${conclusion.text} · ${signature.brief}`);
  return conclusion;
}

/** Builds a headline from the current state of the rows, to replace a conclusion that is out of date. */
function headlineOfChanges(table: TableResult, rows: TableRows): Banner {
  const describe = (status: RowStatus, ofOne: (name: string) => string, ofMany: (subject: string) => string): string =>
    rows.count(status) === 1
      ? ofOne(rows.firstWith(status)?.name ?? '')
      : ofMany(t('{0} files', formatCount(rows.count(status))));
  const changed = describe(
    'changed',
    (name) => t('{0} changed since it was checked', name),
    (subject) => t('{0} changed since they were checked', subject),
  );
  const outOfDate = outOfDateBanner(changed, table.again !== undefined);
  if (table.purpose === 'duplicates') {
    const groups = [...rows.groups.values()].filter(({ copies }) => copies > 1);
    return { ...outOfDate, text: `${changed} · ${t('In the unchanged files: {0}', summarizeDuplicates(groups, 0))}` };
  }
  if (rows.count('mismatch') === 0) return outOfDate;
  const differs = describe(
    'mismatch',
    (name) => t('{0} does not match', name),
    (subject) => t('{0} do not match', subject),
  );
  return banner('bad', `${differs} · ${changed}`, outOfDate.action);
}
