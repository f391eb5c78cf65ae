// A report in one line, for a person: what is known of the files that they have comes first.
import { t } from '@vscode/l10n';
import { isSelectionOf } from '../common/selection';
import { formatCount } from '../common/text';
import { discreditsMatches } from '../signatures/signature';
import { lastPart } from '../checksums/reading/looks';
import { isAbsent, type ChecksumFileOutcome, type ReasonCode, type Row, type Status } from '../verify';
import { auditFindings, countProblems, emptyPayloadWords, withoutMoves } from './summary';

/** Up to this many files are called by name. */
const MOST_NAMED = 2;
const LONGEST_NAME = 48;

export interface Headline {
  readonly text: string;
  /** `matches` if all that is here does, and the rest is plainly other people's downloads. If less plainly, `open`. */
  readonly gist: 'matches' | 'differs' | 'changed' | 'unsure' | 'open';
  /** The first entry that differs or, failing that, the first whose file is here. */
  readonly lead: Row | undefined;
}

export function headlineOf(outcome: ChecksumFileOutcome): Headline {
  const report = withoutMoves(outcome.evidence.report);
  const { rows, counts, list } = report;
  const [absent, unchecked] = [counts.missing + counts.ignored, counts.refused + counts.skipped + counts.held];
  const present = counts.ok + counts.mismatch + counts.changed + counts.unreadable;
  const isSelection = !list.embedding?.needsAll && isSelectionOf(present, absent);
  const namesWith = (status: Status): string => {
    const names = new Set<string>();
    for (const row of rows) if (row.status === status && names.add(row.name).size > MOST_NAMED) break;
    return [...names].map(shortened).join(', ');
  };
  const several = (count: number): string =>
    list.embedding?.inlineHashes?.length ? t('{0} digests', formatCount(count)) : t('{0} files', formatCount(count));
  const subject = (status: Status, isNamed = counts[status] <= MOST_NAMED): string =>
    isNamed ? namesWith(status) : several(counts[status]);

  const isAlone = counts.mismatch + counts.changed + counts.unreadable + absent + unchecked === 0;
  const matching = subject(
    'ok',
    counts.mismatch + counts.changed === 0 && (counts.ok === 1 || (isSelection && counts.ok <= MOST_NAMED + 1)),
  );
  const matches =
    isAlone && counts.ok > 1
      ? t('All {0} match', several(counts.ok))
      : counts.ok > 1
        ? t('{0} match', matching)
        : counts.ok === 1 && t('{0} matches', namesWith('ok'));
  const lacking =
    absent > 0 &&
    (present === 0 && absent > 1 && unchecked === 0
      ? t('None of the {0} listed files is here', formatCount(absent))
      : absent === 1
        ? t('{0} is not here', namesWith(counts.missing > 0 ? 'missing' : 'ignored'))
        : isSelection && present > 0
          ? t('{0} others are not here', formatCount(absent))
          : t('{0} files are not here', formatCount(absent)));
  const isVoid = discreditsMatches(report.signature);
  const parts = [
    report.covers === 'emptyPayload' && emptyPayloadWords(),
    counts.mismatch > 0 &&
      (counts.mismatch === 1 ? t('{0} differs', subject('mismatch')) : t('{0} differ', subject('mismatch'))),
    counts.changed > 0 &&
      (counts.changed === 1
        ? t('{0} changed since it was checked', subject('changed'))
        : t('{0} changed since they were checked', subject('changed'))),
    ...(isSelection ? [matches, lacking] : [lacking, matches]),
    counts.unreadable > 0 && t('{0} unreadable', subject('unreadable')),
    unchecked > 0 &&
      t(
        '{0} not checked',
        unchecked === 1
          ? namesWith(counts.held > 0 ? 'held' : counts.skipped > 0 ? 'skipped' : 'refused')
          : several(unchecked),
      ),
    countProblems(list),
    ...auditFindings(report),
    ...list.problems.flatMap(({ line, message }) => (line === undefined ? message : [])),
  ];
  const text = parts.filter(Boolean).join(' · ');
  return {
    text: isVoid ? t('Not to be relied on: {0}', text) : text,
    gist: isVoid ? 'differs' : gistOf(outcome, isSelection),
    lead: rows.find(({ status }) => status === 'mismatch') ?? rows.find(({ status }) => !isAbsent(status)),
  };
}

/** The only reason that still lets it say `matches` is that the checksum file also lists other people's downloads. */
function gistOf({ verdict, reasons, evidence }: ChecksumFileOutcome, isSelection: boolean): Headline['gist'] {
  const { counts, rows } = evidence.report;
  const has = (...codes: ReasonCode[]): boolean => reasons.some(({ code }) => codes.includes(code));
  if (verdict === 'ok') return 'matches';
  if (verdict === 'failed') return 'differs';
  if (has('outOfDate')) return 'changed';

  const isOnlyMissing = reasons.every(({ code }) => code === 'fileMissing');
  const isInDoubt = counts.refused > 0 || rows.some(({ isDoubtful }) => isDoubtful);
  if (isInDoubt || (has('fileMissing') && !isSelection)) return 'unsure';
  if (isOnlyMissing) return counts.missing > 3 * counts.ok ? 'matches' : 'open';
  const isQuiet = reasons.every(({ code }) => ['fileMissing', 'fileNotChecked', 'noProof'].includes(code));
  return isQuiet ? 'open' : 'unsure';
}

function shortened(name: string): string {
  if (name.length <= LONGEST_NAME) return name;
  const own = lastPart(name);
  return own.length <= LONGEST_NAME
    ? `…/${own}`
    : `${own.slice(0, LONGEST_NAME / 2)}…${own.slice(-LONGEST_NAME / 2)}`.toWellFormed();
}
