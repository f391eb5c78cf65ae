// Quick fixes for hashes that are embedded in other kinds of file.
import { t } from '@vscode/l10n';
import type * as vscode from 'vscode';
import { isInline, type TextSpan, type WrittenDigest } from '../../checksums/reading/entry';
import { spansFiles } from '../../checksums/reading/list';
import { memoized, unique } from '../../common/collections';
import { joinNotes, escapeControls } from '../../common/text';
import { addToPolicy, updateDigests, whyNotEditable } from '../../update/edits';
import { needsFixing } from '../../update/pins';
import { hashSourceOf, type ChecksumFileOutcome, type Row, type Source } from '../../verify';
import type { QuickFixFactory } from '../inline/fixes';
import { toRange } from '../inline/ranges';

/**
 * The most entries to offer fixes for at one position. A hash in a Content Security Policy could belong to any of very
 * many elements.
 */
const MAX_OFFERED_FIXES = 4;

export function embeddedFixesAt(
  outcome: ChecksumFileOutcome,
  position: vscode.Position,
  fixes: QuickFixFactory,
): vscode.CodeAction[] {
  const { report } = outcome.evidence;
  const stale = report.rows.filter(needsFixing);
  const here = staleAt(stale, position);
  const [first] = here;
  if (
    first?.entry.extras?.pin?.origin ??
    (spansFiles(report.list.embedding) && outcome.verdict !== 'ok' && position.line === 0)
  )
    return [fixes.command(t('Update the whole bag…'), 'hashwright.updateChecksumFile')];
  if (!first) return [];

  const refusal = whyNotEditable(report.list);
  const actions = unique(here.map(({ name }) => name))
    .slice(0, MAX_OFFERED_FIXES)
    .flatMap((name) => {
      const rows = stale.filter((row) => row.name === name);
      const offers =
        refusal === undefined ? offersFor(report, rows, fixes) : [fixes.disabled(t('Update this hash'), refusal)];
      return [...fixes.lineEndings(rows), ...offers];
    });
  const hasOthers = refusal === undefined && stale.some(({ name }) => name !== first.name);
  return hasOthers
    ? [...actions, fixes.command(t('Update all hashes in this file'), 'hashwright.updateChecksumFile')]
    : actions;
}

function offersFor(report: Source, rows: readonly Row[], fixes: QuickFixFactory): vscode.CodeAction[] {
  const [first] = rows;
  const updates = updateDigests(report, rows);
  const name = escapeControls(first?.name ?? '');
  if (!first || !isInline(first.entry)) {
    const advice = report.list.embedding?.fixAdvice;
    const title = joinNotes(t('Update the hash of {0}', name), advice && `(${advice})`) ?? '';
    return updates.length > 0 ? [fixes.edit(title, updates)] : [];
  }
  const additions = rows.flatMap((row) => addToPolicy(report.list, row));
  return [
    ...(updates.length > 0
      ? [fixes.edit(t("Replace the policy's unused hash with the hash of {0}", name), updates)]
      : []),
    ...(additions.length > 0 ? [fixes.edit(t('Add the hash of {0} to the policy', name), additions)] : []),
    fixes.command(
      t('Copy {0}', hashSourceOf(first) ?? ''),
      'hashwright.copyCspHash',
      toRange(first.entry.digestSpan).start,
    ),
  ];
}

/** Returns the rows whose tag or record contains the position or, if there are none, the rows on that line. */
function staleAt(rows: readonly Row[], position: vscode.Position): Row[] {
  const isHere = (span: TextSpan): boolean => toRange(span).contains(position);
  // Memoized, because all the entries under one directive share the same array of hashes.
  const isAmong = memoized((choices: readonly WrittenDigest[]) => choices.some(({ span }) => isHere(span)));
  const exact = rows.filter(
    ({ entry: { extras } }) => extras?.pin && (isHere(extras.pin.extent) || isAmong(extras.pin.choices)),
  );
  return exact.length > 0
    ? exact
    : rows.filter(({ entry }) => entry.firstLine <= position.line && position.line <= entry.lastLine);
}
