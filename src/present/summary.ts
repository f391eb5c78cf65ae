// Describes the results of a checksum file in words.
import { t } from '@vscode/l10n';
import type { ChecksumList } from '../checksums/reading/list';
import { firstFew, formatCount } from '../common/text';
import { invalidatesMatches, type SignatureResult } from '../signatures/signature';
import { signatureFailureReason } from '../signatures/describe';
import type { Row, Source, Status } from '../verify';

/** The data that a summary is built from. It may cover one checksum file or several. */
export interface SummaryInput extends Pick<Source, 'counts' | 'signature' | 'covers' | 'audit'> {
  readonly list: Pick<ChecksumList, 'problems' | 'embedding'>;
}

/**
 * Returns a summary such as `2 of 3 files match; 1 does not match`. Scripts may rely on the verdict word that is printed
 * before the summary, but not on the summary itself.
 */
export function summarize(report: Source): string {
  return summarizeFindings(withoutMoves(report));
}

export function summarizeFindings(report: SummaryInput): string {
  const { counts, list, signature, covers } = report;
  const absent = counts.missing + counts.ignored;
  const unchecked = counts.refused + counts.skipped + counts.held + counts.changed;
  const present = counts.ok + counts.mismatch + counts.unreadable;
  const nothing = covers === 'emptyPayload' ? emptyPayloadWords() : t('No file verified');
  const parts = [
    present > 0 ? describeMatches(counts.ok, present, absent > 0) : nothing,
    counts.mismatch > 0 &&
      (counts.mismatch === 1 ? t('1 does not match') : t('{0} do not match', formatCount(counts.mismatch))),
    counts.unreadable > 0 && t('{0} could not be read', formatCount(counts.unreadable)),
    absent > 0 && t('{0} missing', formatCount(absent)),
    unchecked > 0 && t('{0} not checked', formatCount(unchecked)),
    describeProblemCount(list),
    signatureFailureReason(signature),
    ...auditFindings(report),
  ];
  return parts.filter(Boolean).join('; ');
}

function describeMatches(matching: number, present: number, isAnyMissing: boolean): string {
  const ok = formatCount(matching);
  const of = formatCount(present);
  if (matching === 1 && (isAnyMissing || present === 1)) return t('1 file matches');
  // "2 of 2 files match" would hide that other files are missing.
  if (isAnyMissing) return t('{0} files match', ok);
  return matching === 1 ? t('{0} of {1} files matches', ok, of) : t('{0} of {1} files match', ok, of);
}

export function emptyPayloadWords(): string {
  return t('The payload is empty');
}

/**
 * Returns the report without the files that an audit found under another name, so that they are not also counted as
 * missing.
 */
export function withoutMoves(report: Source): Source {
  const moves = report.audit?.moves ?? [];
  if (moves.length === 0) return report;
  const moved = new Set(moves.flatMap(({ rows }) => rows.map(({ entry }) => entry)));
  const missing = report.counts.missing + report.counts.ignored - moves.length;
  return {
    ...report,
    counts: { ...report.counts, missing, ignored: 0 },
    rows: report.rows.without(({ entry }) => moved.has(entry)),
  };
}

export function auditFindings({ audit }: SummaryInput): string[] {
  const { moves = [], unlisted = [], skipped = [] } = audit ?? {};
  return [
    moves.length > 0 && t('{0} moved', formatCount(moves.length)),
    unlisted.length > 0 && t('{0} unlisted', formatCount(unlisted.length)),
    skipped.length > 0 && t('{0} skipped', formatCount(skipped.length)),
  ].filter((part) => part !== false);
}

/** Describes how many problems have a line number, as in `2 invalid lines`. Returns `undefined` if there are none. */
export function describeProblemCount({ problems, embedding }: SummaryInput['list']): string | undefined {
  const count = problems.filter(({ line }) => line !== undefined).length;
  if (count === 0) return undefined;
  if (embedding) return count === 1 ? t('1 problem') : t('{0} problems', formatCount(count));
  return count === 1 ? t('1 invalid line') : t('{0} invalid lines', formatCount(count));
}

/** Says how the checksum file was read, but only if it has invalid lines, which a misread format could explain. */
export function describeFormat({ format, encoding, problems }: ChecksumList): string | undefined {
  if (problems.length === 0) return undefined;
  const name = format?.replace('text', t('free-form text')).replace('table', t('table')).replace('links', t('links'));
  return name && t('The checksum file was read as {0} ({1}).', name, encoding.label);
}

export function describeCorruption(names: readonly string[]): string[] {
  if (names.length === 0) return [];
  return [
    t(
      'Possible corruption: these files do not match, although they have not been edited since the checksum file was made: {0}',
      firstFew(names),
    ),
  ];
}

export function statusWords(status: Status): string {
  switch (status) {
    case 'ok':
      return t('matches');
    case 'mismatch':
      return t('mismatch');
    case 'missing':
    case 'ignored':
      return t('missing');
    case 'changed':
      return t('changed');
    case 'unreadable':
      return t('unreadable');
    case 'refused':
    case 'skipped':
    case 'held':
      return t('not checked');
  }
}

/**
 * Checks whether the file matches a checksum file that cannot be trusted. Such a match must not be shown as a success.
 */
export function isDiscreditedMatch(row: Row | undefined, signature: SignatureResult): boolean {
  return row?.status === 'ok' && invalidatesMatches(signature);
}

/**
 * Formats a digest in the notation of the row's entry. This matters for embedded hashes, which follow their own
 * format's rules.
 */
export function formatLikeEntry({ entry, algorithm }: Row, digest: string): string {
  return entry.extras?.pin?.choices[0]?.print(algorithm, digest) ?? digest;
}
