// Describes the result of a checksum file in one line: the verdict, and then what is known about the files that the
// user has.
import { t } from '@vscode/l10n';
import { lastPart } from '../checksums/reading/heuristics';
import { isPartialDownload } from '../common/selection';
import { formatCount } from '../common/text';
import { invalidatesMatches } from '../signatures/signature';
import type { ChecksumFileOutcome, ReasonCode, ResultTable, Status, VerdictWord } from '../verify';
import type { Tone } from './panel/view';
import { auditFindings, describeProblemCount, emptyPayloadWords, withoutMoves, type SummaryInput } from './summary';

/** Up to this many files are named. More are only counted. */
const MAX_NAMED_FILES = 2;
const MAX_NAME_LENGTH = 40;

const TONES: Record<Headline['gist'], Tone> = {
  matches: 'good',
  differs: 'bad',
  changed: 'warning',
  unsure: 'warning',
  open: 'quiet',
};

export type NamedRows = Pick<ResultTable, 'indexesWith' | 'nameAt'> & Partial<Pick<ResultTable, 'lineAt'>>;

export interface Headline {
  /**
   * The overall result. It is `matches` if every file that the user has matches, and the missing files are clearly
   * other downloads. If that is less clear, it is `open`.
   */
  readonly gist: 'matches' | 'differs' | 'changed' | 'unsure' | 'open';
  readonly tone: Tone;
  /** The parts of the line. The first part begins with the verdict. */
  readonly parts: readonly HeadlinePart[];
  readonly text: string;
}

export interface HeadlinePart {
  readonly text: string;
  /** The same text, with a count in place of the names. */
  readonly brief: string;
  /** The first line of the checksum file that this part is about. */
  readonly line?: number | undefined;
}

export function headlineOf(outcome: ChecksumFileOutcome): Headline {
  const report = withoutMoves(outcome.evidence.report);
  const isDiscredited = invalidatesMatches(report.signature);
  const gist = isDiscredited ? 'differs' : gistOf(outcome, hasOnlySomeDownloads(report));
  const word = isDiscredited ? t('Not trusted') : wordOf(gist, outcome.verdict);
  const [first = plain(t('No file verified')), ...rest] = headlinePartsOf(report);
  const withWord = (text: string): string => (word === undefined ? text : `${word}: ${text}`);
  const parts = [{ ...first, text: withWord(first.text), brief: withWord(first.brief) }, ...rest];
  return { gist, tone: TONES[gist], parts, text: parts.map(({ text }) => text).join(' · ') };
}

export function wordOfVerdict(verdict: VerdictWord): string {
  return { ok: t('OK'), failed: t('Failed'), incomplete: t('Incomplete') }[verdict];
}

/** Checks whether the user has only a few of the many listed files, as is usual for a release. */
export function hasOnlySomeDownloads({ counts, list }: SummaryInput): boolean {
  const present = counts.ok + counts.mismatch + counts.changed + counts.unreadable;
  return !list.embedding?.requiresAllFiles && isPartialDownload(present, counts.missing + counts.ignored);
}

/**
 * Returns the word that starts the headline. There is none for one matching download of a release: the whole checksum
 * file is not "OK", but to the user it is not "Incomplete" either.
 */
function wordOf(gist: Headline['gist'], verdict: VerdictWord): string | undefined {
  if (gist === 'changed') return t('Out of date');
  return gist === 'matches' && verdict !== 'ok' ? undefined : wordOfVerdict(verdict);
}

function plain(text: string, line?: number): HeadlinePart {
  return { text, brief: text, line };
}

export function headlinePartsOf(report: SummaryInput & { readonly rows: NamedRows }): HeadlinePart[] {
  const { rows, counts, list } = report;
  const total = (statuses: readonly Status[]): number => statuses.reduce((sum, status) => sum + counts[status], 0);
  const counted = (count: number): string => {
    if (list.embedding?.inlineHashes?.length) return count === 1 ? t('1 hash') : t('{0} hashes', formatCount(count));
    return count === 1 ? t('1 file') : t('{0} files', formatCount(count));
  };
  /**
   * Builds the part for the files with these statuses. Up to `maxNamed` files are named, and more are only counted.
   */
  const part = (
    statuses: readonly Status[],
    maxNamed: number,
    describe: (subject: string, isOne: boolean) => string,
  ): HeadlinePart[] => {
    const count = total(statuses);
    if (count === 0) return [];
    const names = new Set<string>();
    let line: number | undefined;
    for (const index of rows.indexesWith(...statuses)) {
      const name = rows.nameAt(index);
      line ??= rows.lineAt?.(index);
      if (count > maxNamed || names.add(name).size === count) break;
    }
    const brief = describe(counted(count), count === 1);
    return [
      { text: names.size > 0 ? describe([...names].map(shortened).join(', '), count === 1) : brief, brief, line },
    ];
  };

  const absent = total(['missing', 'ignored']);
  const present = total(['ok', 'mismatch', 'changed', 'unreadable']);
  const unchecked = total(['refused', 'skipped', 'held']);
  const hasFew = hasOnlySomeDownloads(report);
  const isAllMatching =
    counts.ok === present + absent + unchecked && auditFindings(report).length + list.problems.length === 0;
  const matching = part(['ok'], hasFew && counts.ok === present ? MAX_NAMED_FILES + 1 : 1, (subject, isOne) => {
    if (isOne) return t('{0} matches', subject);
    return isAllMatching ? t('All {0} match', subject) : t('{0} match', subject);
  });
  const missing = part(['missing', 'ignored'], 1, (subject, isOne) => {
    if (isOne) return t('{0} is missing', subject);
    if (present + unchecked === 0) return t('All {0} listed files are missing', formatCount(absent));
    return hasFew && present > 0 ? t('{0} others are missing', formatCount(absent)) : t('{0} are missing', subject);
  });
  const badLines = describeProblemCount(list);
  const findings = [
    ...part(['unreadable'], MAX_NAMED_FILES, (subject) => t('{0} could not be read', subject)),
    ...part(['refused', 'skipped', 'held'], 1, (subject) => t('{0} not checked', subject)),
    ...(badLines === undefined ? [] : [plain(badLines, list.problems.find(({ line }) => line !== undefined)?.line)]),
    ...auditFindings(report).map((text) => plain(text)),
    ...list.problems.flatMap(({ line, message }) => (line === undefined ? plain(message) : [])),
  ];
  return [
    ...(report.covers === 'emptyPayload' ? [plain(emptyPayloadWords())] : []),
    ...part(['mismatch'], MAX_NAMED_FILES, (subject, isOne) =>
      isOne ? t('{0} does not match', subject) : t('{0} do not match', subject),
    ),
    ...part(['changed'], MAX_NAMED_FILES, (subject, isOne) =>
      isOne ? t('{0} changed since it was checked', subject) : t('{0} changed since they were checked', subject),
    ),
    // Problems come before matches, except that the other downloads of a release come last.
    ...(hasFew ? [...findings, ...matching, ...missing] : [...missing, ...findings, ...matching]),
  ];
}

/**
 * Returns the overall result. If the verdict is not `ok`, this can be `matches` only when the sole reason is that the
 * checksum file also lists downloads that the user does not have.
 */
function gistOf({ verdict, reasons, evidence }: ChecksumFileOutcome, hasFew: boolean): Headline['gist'] {
  const { counts, rows } = evidence.report;
  const has = (...codes: ReasonCode[]): boolean => reasons.some(({ code }) => codes.includes(code));
  if (verdict === 'ok') return 'matches';
  if (verdict === 'failed') return 'differs';
  if (has('outOfDate')) return 'changed';

  const isOnlyMissing = reasons.every(({ code }) => code === 'fileMissing');
  const isInDoubt = counts.refused > 0 || rows.storedRows().some(({ isDoubtful }) => isDoubtful);
  if (isInDoubt || (has('fileMissing') && !hasFew)) return 'unsure';
  if (isOnlyMissing) return counts.missing > 3 * counts.ok ? 'matches' : 'open';
  const isQuiet = reasons.every(({ code }) => ['fileMissing', 'fileNotChecked', 'noProof'].includes(code));
  return isQuiet ? 'open' : 'unsure';
}

function shortened(name: string): string {
  if (name.length <= MAX_NAME_LENGTH) return name;
  const own = lastPart(name);
  return own.length <= MAX_NAME_LENGTH
    ? `…/${own}`
    : `${own.slice(0, MAX_NAME_LENGTH / 2)}…${own.slice(-MAX_NAME_LENGTH / 2)}`.toWellFormed();
}
