// A report in one line, for a person: what is known of the files that they have comes first.
import { t } from '@vscode/l10n';
import { isSelectionOf } from '../../common/selection';
import { formatCount } from '../../common/text';
import { allowsPass } from '../../signatures/signature';
import { lastPart } from '../reading/looks';
import { countProblems, isAbsent, type Report, type Row, type Status } from './report';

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

/** `more` is what an audit adds. */
export function headlineOf({ rows, counts, list }: Report, more: readonly string[] = []): Headline {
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
  const isVoid = !allowsPass(list.signature);
  const parts = [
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
    ...more,
    ...list.problems.flatMap(({ line, message }) => (line === undefined ? message : [])),
  ];
  const text = parts.filter(Boolean).join(' · ');
  const isUnsure =
    counts.unreadable + counts.refused + list.problems.length + more.length > 0 || (absent > 0 && !isSelection);
  return {
    text: isVoid ? t('Not to be relied on: {0}', text) : text,
    gist:
      counts.mismatch > 0 || isVoid
        ? 'differs'
        : counts.changed > 0
          ? 'changed'
          : isUnsure
            ? 'unsure'
            : counts.ok > 0 && unchecked === 0 && (absent === 0 || absent > 3 * present)
              ? 'matches'
              : 'open',
    lead: rows.find(({ status }) => status === 'mismatch') ?? rows.find(({ status }) => !isAbsent(status)),
  };
}

function shortened(name: string): string {
  if (name.length <= LONGEST_NAME) return name;
  const own = lastPart(name);
  return own.length <= LONGEST_NAME
    ? `…/${own}`
    : `${own.slice(0, LONGEST_NAME / 2)}…${own.slice(-LONGEST_NAME / 2)}`.toWellFormed();
}
