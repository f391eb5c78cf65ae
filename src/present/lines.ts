// Decides how each line of an open checksum file is marked, beside its text and in the scroll bar.
import { t } from '@vscode/l10n';
import type { ChecksumList, Problem } from '../checksums/reading/list';
import { addTo } from '../common/collections';
import { joinNotes } from '../common/text';
import { invalidatesMatches, type SignatureResult } from '../signatures/signature';
import { isMissingStatus, type Row, type Source, type Status } from '../verify';
import { hasOnlySomeDownloads } from './headline';
import { isDiscreditedMatch, statusWords } from './summary';

/** The scroll bar is about this many pixels high, so marks that are less than about a pixel apart are joined. */
const MAX_MARKS = 1000;

export type LineStyle = 'match' | 'differ' | 'warning' | 'changed' | 'quiet';

export interface LineView {
  readonly look: LineStyle;
  readonly word: string;
  readonly note?: string | undefined;
}

interface Context {
  readonly list: ChecksumList;
  readonly signature: SignatureResult;
}

const STYLE_FOR_STATUS: Record<Status, LineStyle> = {
  ok: 'match',
  mismatch: 'differ',
  changed: 'changed',
  unreadable: 'warning',
  refused: 'warning',
  skipped: 'quiet',
  held: 'quiet',
  missing: 'quiet',
  ignored: 'quiet',
};

/**
 * Returns how to mark a line. `row` is the line's worst result. `isUnsaved` means that the row's file has unsaved
 * changes in the editor.
 */
export function viewOfLine(
  row: Row | undefined,
  problem: Problem | undefined,
  context: Context,
  isUnsaved = false,
): LineView | undefined {
  if (problem && (!row || row.status === 'ok'))
    return { look: 'warning', word: t('invalid line'), note: problem.message };
  return row && viewOfRow(row, context, isUnsaved);
}

export function viewOfRow(row: Row, { list, signature }: Context, isUnsaved = false): LineView {
  const { status, isDoubtful } = row;
  const word = statusWords(status);
  if (status === 'changed') return { look: 'changed', word, note: t('changed since it was checked') };
  const note = joinNotes(isUnsaved ? t('(on disk)') : undefined, row.note);
  if (isDiscreditedMatch(row, signature)) return { look: 'warning', word: t('not trusted'), note };
  const isNeeded = status === 'missing' && (isDoubtful ?? list.embedding?.requiresAllFiles);
  return { look: isNeeded ? 'warning' : STYLE_FOR_STATUS[status], word, note };
}

export type ScrollMark = 'match' | 'differ' | 'warning';

/**
 * Returns the lines that have a problem, as inclusive ranges. For a release, it marks the files that the user has,
 * instead of the missing ones.
 */
export function scrollMarksOf(report: Source): Map<ScrollMark, { first: number; last: number }[]> {
  const { rows, list, signature } = report;
  const hasFew = hasOnlySomeDownloads(report);
  const gap = Math.max(1, Math.ceil(list.lines.length / MAX_MARKS));
  const markOf = (status: Status | undefined): ScrollMark | undefined => {
    if (status === 'mismatch') return 'differ';
    if (status === 'ok' && hasFew) return invalidatesMatches(signature) ? 'warning' : 'match';
    const isQuiet =
      status === undefined || status === 'ok' || status === 'skipped' || (hasFew && isMissingStatus(status));
    return isQuiet ? undefined : 'warning';
  };
  const lines = new Map<ScrollMark, number[]>();
  for (let index = 0; index < rows.length; index++) {
    const mark = markOf(rows.statusAt(index));
    if (mark) addTo(lines, mark, rows.layout.entries.lineAt(index));
  }
  for (const { line } of list.problems) if (line !== undefined) addTo(lines, 'warning', line);
  return new Map(Array.from(lines, ([mark, own]) => [mark, joinIntoRanges(own, gap)]));
}

function joinIntoRanges(lines: readonly number[], gap: number): { first: number; last: number }[] {
  const ranges: { first: number; last: number }[] = [];
  for (const line of Uint32Array.from(lines).sort()) {
    const previous = ranges.at(-1);
    if (previous && line - previous.last <= gap) previous.last = line;
    else ranges.push({ first: line, last: line });
  }
  return ranges;
}
